# ./run --configfile config/examples/cholesky.yaml
build: [recursive_example]
models:
  recursive_example:
    method: cholesky
    variables:
      - {series: fred_md.INDPRO, transform: log, scale: 100, name: IP}
      - {series: fred_md.CPIAUCSL, transform: log, scale: 100, name: CPI}
      - fred_md.FEDFUNDS
    sample: [1965-01, 2019-12]
    lags: 12
    horizon: 48
    level: 0.9
