# ./run --configfile config/examples/regimes.yaml
build: [regimes_example]
models:
  regimes_example:
    method: regimes
    variables:
      - {series: fred_md.INDPRO, transform: dlog, scale: 100, name: IP}
      - {series: fred_md.CPIAUCSL, transform: dlog, scale: 100, name: CPI}
      - {series: fred_md.FEDFUNDS, name: Rate}
    sample: [1965-01, 2007-12]
    lags: 6
    horizon: 36
    # With no `impact`, the shocks' variances change at each break and their relative effects do not.
    breaks: [1979-09, 1984-03]
    slopes: common
    variants:
      recursive: {impact: [lower, scaled, scaled]}
