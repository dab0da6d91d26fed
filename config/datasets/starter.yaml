title: US data that install with the project
sources:
  fred_md: {reader: fred, files: {data: starter/fred_md.csv}}
  fred_qd: {files: {data: starter/gdp.csv}}
  french: {reader: linearmodels_french, files: {data: starter/french.csv.bz2}}

indexes:
  macro:
    title: Macro uncertainty
    panel: fred_md
    predictors: [french]
    sample: [1960-03, 2017-03]
    # The oil price stood still for years. Its fitted volatility would swamp the index at long horizons.
    drop: [OILPRICEx]
  financial: {title: Financial uncertainty, panel: french, predictors: [fred_md], sample: [1960-03, 2017-03]}
  real: {title: Real uncertainty, from: macro, groups: [output, labour, housing, consumption]}

# Plain names, which let one model run on every dataset.
series:
  macro_uncertainty: index.macro_h1
  macro_uncertainty_12: index.macro_h12
  financial_uncertainty: index.financial_h1
  financial_uncertainty_12: index.financial_h12
  real_uncertainty: index.real_h1
  log_production: {series: fred_md.INDPRO, transform: log}
  stock_return:
    series: french.Mkt-RF
    plus: french.RF
    stand_in: The Fama-French market return stands in for the stock return.
  excess_return: french.Mkt-RF
