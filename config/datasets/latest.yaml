title: the publishers' current files
like: starter  # whose stand-ins and changes to the models hold here too, unless replaced below
sources:
  # No survey was taken in the government shutdown of October 2025.
  fred_md: {reader: fred, files: {data: latest/fred_md.csv, appendix: fred_md/appendix.csv}, options: {interpolate: [2025-10]}}
  fred_qd: {reader: fred, files: {data: latest/fred_qd.csv}}
  french:
    reader: french
    files:
      factors: latest/french_factors.zip
      momentum: latest/french_momentum.zip
      industries: latest/french_industries.zip
      size_and_value: latest/french_size_and_value.zip
  ebp: {files: {data: latest/ebp.csv}}
  gold: {files: {data: latest/gold.csv}}
  epu: {files: {data: latest/epu.xlsx}, options: {sheet: Legacy Three Component EPU}}
  vix: {files: {data: latest/vix.csv}, options: {average: true}}

# Where each file may be found in a `mirror` (the newest match wins), and its address when `vintage` is set.
# A last observation that ended over `stale_after` months ago, 3 by default, gives a warning.
live_files:
  latest/fred_md.csv:
    in_mirror: fred_md/{vintage}.csv
    vintage_url: https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md/monthly/{vintage}-md.csv
  latest/fred_qd.csv:
    in_mirror: fred_qd/{vintage}.csv
    vintage_url: https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md/quarterly/{vintage}-qd.csv
    stale_after: 6  # a quarter stays the newest until the next has ended and been published
  # French's returns come up to two months late.
  latest/french_factors.zip: {in_mirror: french/F-F_Research_Data_Factors_CSV.zip, stale_after: 4}
  latest/french_momentum.zip: {in_mirror: french/F-F_Momentum_Factor_CSV.zip, stale_after: 4}
  latest/french_industries.zip: {in_mirror: french/49_Industry_Portfolios_CSV.zip, stale_after: 4}
  latest/french_size_and_value.zip: {in_mirror: french/25_Portfolios_5x5_CSV.zip, stale_after: 4}
  latest/ebp.csv: {in_mirror: "ebp/????.csv"}
  latest/gold.csv: {in_mirror: gold/monthly.csv}
  latest/epu.xlsx: {in_mirror: "epu/????-??.xlsx"}
  latest/vix.csv: {in_mirror: vol/VIXCLS.csv}

# For every model and index that does not set it. A few months of 2020 would dominate every covariance.
exclude: [[2020-03, 2020-12]]
# A shipped sample that reaches this year is extended to the last observation.
extend_samples_from: 2012

series:
  gold_return: {series: gold.Price, over: fred_md.CPIAUCSL, transform: dlog}
  policy_uncertainty: epu.Three_Component_Index
  policy_news: epu.News_Based_Policy_Uncert_Index
  vix: vix.VIXCLS
  stock_volatility: fred_md.VIXCLSx
  sz_bond_premium: ebp.ebp
  sz_vxo_index: &vix {series: fred_md.VIXCLSx, stand_in: "FRED-MD's splice of the VXO and the VIX stands in for the VXO."}
  ccm_vxo: {<<: *vix, scale: 0.01}
  ccm_consumption: fred_qd.PCECC96
  ccm_investment: fred_qd.GPDIC1
  ccm_hours: fred_qd.HOANBS
  ccm_compensation: {series: fred_qd.ULCNFB, times: fred_qd.OUTNFB, over: fred_qd.HOANBS}
  ccm_prices: fred_qd.GDPCTPI
  ccm_spread: {series: fred_md.BAA, minus: fred_md.AAA}

models:
  lmn_base: {when_empty: lower_percentile}
