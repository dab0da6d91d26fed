# A study through 2020 on the shipped FRED-MD file. docs/pandemic.md explains it.
build: [through_2020, us]
indexes:
  us:
    title: US macro uncertainty
    panel: fred_md
    drop: [OILPRICEx]
    horizons: [1, 3, 12]
    exclude: [[2020-03, 2020-12]]
models:
  through_2020:
    method: cholesky
    variables:
      - {series: index.us_h1, name: UM}
      - {series: fred_md.INDPRO, transform: log, scale: 100, name: IP}
    lags: 6
    exclude: [[2020-03, 2020-12]]
