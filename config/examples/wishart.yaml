# ./run --configfile config/examples/wishart.yaml
build: [wishart_example]
models:
  wishart_example:
    method: wishart
    variables:
      - {series: fred_md.INDPRO, transform: log, scale: 100, name: IP}
      - {series: fred_md.CP3Mx, minus: fred_md.TB3MS, name: spread}
    sample: [1985-01, 2019-12]
    lags: 3
    horizon: 36
    draws: 1500
    identifications:
      uncertainty:
        restrictions:
          variances_rise: {variance: [IP, spread], at_least: 0}
      financial_in_crisis:
        start: 2008-10
        restrictions:
          variances_rise: {variance: [IP, spread], at_least: 0}
          spread_rises: {mean: spread, horizons: [0, 1, 2, 3], at_least: 0}
