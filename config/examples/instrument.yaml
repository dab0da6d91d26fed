# ./run --configfile config/examples/instrument.yaml
# The dates of Bloom's (2009) wars and attacks, as an instrument for financial uncertainty.
# So few events make a weak instrument, and the run says so.
build: [instrument_example]
models:
  instrument_example:
    method: instrument
    variables:
      - {series: financial_uncertainty, standardise: true, name: UF}
      - {series: fred_md.INDPRO, transform: log, scale: 100, name: IP}
      - {series: fred_md.PAYEMS, transform: log, scale: 100, name: Jobs}
    sample: [1960-08, 2017-03]
    lags: 6
    horizon: 36
    level: [0.68, 0.9]
    shock: UF
    instrument: {name: conflicts, events: [1962-10, 1963-11, 1966-08, 1970-05, 1973-12, 1990-10, 2001-09, 2003-02]}
