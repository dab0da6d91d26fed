# ./run --configfile config/examples/local_projections.yaml
# Does financial uncertainty hurt more when unemployment is high?
build: [projections_example]
models:
  projections_example:
    method: local_projections
    variables:
      - {series: financial_uncertainty, standardise: true, name: UF}
      - {series: fred_md.INDPRO, transform: dlog, scale: 100, name: IP}
      - {series: fred_md.UNRATE, name: Unemployment}
    cumulate: [IP]
    sample: [1960-08, 2017-03]
    lags: 6
    level: 0.9
    shock: UF
    state: Unemployment
    state_threshold: 6.5
