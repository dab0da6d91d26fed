title: the authors' own files, or the nearest public vintages
sources:
  lmn: {files: {data: lmn/Replication_data_Ludvigson.xlsx}}
  # Later rows are a third party's extension, from another vintage.
  abcf: {files: {data: abcf/DataSet.xlsx}, options: {last: 2015-04}}
  gold: {files: {data: lmn/MacroTrends_Data_Download.csv}}
  epu: {files: {data: lmn/EPU_USA_Bakeretal2016.xlsx}}
  fred_md: {reader: fred, files: {data: fred_md/2015-09.csv, appendix: fred_md/appendix.csv}}
  fred_md_2016: {reader: fred, files: {data: fred_md/2016-05.csv, appendix: fred_md/appendix.csv}}
  fred_md_2018: {reader: fred, files: {data: fred_md/2018-05.csv, appendix: fred_md/appendix.csv}}
  fred_qd: {reader: fred, files: {data: fred_qd/2018-05.csv}}
  macro_2018: {files: {data: index/2018-02/MacroUncertaintyToCirculate.csv}}
  financial_2018: {files: {data: index/2018-02/FinancialUncertaintyToCirculate.csv}}
  ebp: {files: {data: ebp/2019.csv}}
  ebp_2012: {files: {data: sz/glz_2012.csv}}
  vix: {files: {data: vol/VIXCLS.csv}, options: {average: true}}
  vxo: {files: {data: vol/VXOCLS.csv}, options: {average: true}}
  french:
    reader: french
    files:
      factors: french/F-F_Research_Data_Factors_CSV.zip
      momentum: french/F-F_Momentum_Factor_CSV.zip
      industries: french/49_Industry_Portfolios_CSV.zip
      size_and_value: french/100_Portfolios_10x10_trimmed.csv
  jln_macro: {reader: jln, files: {data: jln2015/jlndata.mat}, options: {part: macro}}
  jln_financial: {reader: jln, files: {data: jln2015/jlndata.mat}, options: {part: financial}}
  jln_errors: {reader: jln_errors, files: {data: jln2015/ferrors.mat}}
  jln_variances: {reader: jln_variances, files: {data: jln2015/uncertainty_monthly.xls}}

indexes:
  macro:
    title: Macro uncertainty
    panel: fred_md
    predictors: [french]
    sample: [1960-03, 2015-04]
    # The oil price stood still for years. Its fitted volatility would swamp the index at long horizons.
    drop: [OILPRICEx]
  financial: {title: Financial uncertainty, panel: french, predictors: [fred_md], sample: [1960-03, 2015-04]}
  real: {title: Real uncertainty, from: macro, groups: [output, labour, housing, consumption]}
  jln2015: {title: Macro uncertainty on the panel of JLN, panel: jln_macro, predictors: [jln_financial], outliers: keep}

# The models use the published indexes here. Those built above are scored against them.
series:
  macro_uncertainty: lmn.Um
  macro_uncertainty_12: abcf.UM12
  financial_uncertainty: lmn.Uf
  financial_uncertainty_12: abcf.UF12
  real_uncertainty: abcf.UR1
  log_production: lmn.ip
  stock_return: lmn.S
  excess_return: french.Mkt-RF
  gold_return: {series: gold.real, transform: dlog}
  policy_uncertainty: epu.Baseline_overall_index
  policy_news: epu.News_Based_Policy_Uncert_Index
  vix: vix.VIXCLS
  stock_volatility: fred_md.VXOCLSx
  vxo_fred_md: fred_md.VXOCLSx
