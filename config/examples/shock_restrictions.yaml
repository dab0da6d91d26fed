# ./run --configfile config/examples/shock_restrictions.yaml
build: [events_example]
models:
  events_example:
    method: shock_restrictions
    variables:
      - {series: fred_md.INDPRO, transform: log, scale: 100, name: IP}
      - {series: fred_md.CPIAUCSL, transform: log, scale: 100, name: CPI}
      - {series: fred_md.FEDFUNDS, name: Rate}
    sample: [1965-01, 2007-12]
    lags: 12
    horizon: 48
    constraints:
      volcker: {shock: Rate, date: 1979-10, at_least: {percentile: 75}}
      oil_embargo: {shock: CPI, sum: [1973-11, 1974-03], at_least: 0}
      no_price_puzzle: {shock: Rate, response: CPI, horizons: [0, 1, 2, 3], at_most: 0}
      stocks: {shock: Rate, correlation: french.Mkt-RF, at_most: 0}
