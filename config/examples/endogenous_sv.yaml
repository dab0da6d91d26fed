# ./run --configfile config/examples/endogenous_sv.yaml
build: [feedback_example]
models:
  feedback_example:
    method: endogenous_sv
    variables:
      - {series: fred_md.PAYEMS, transform: dlog, scale: 100, name: Employment}
      - {series: fred_md.INDPRO, transform: dlog, scale: 100, name: IP}
      - {series: macro_uncertainty, name: U}  # the uncertainty measure comes last
    sample: [1961-01, 2016-12]
    lags: 2
    horizon: 36
    level: 0.9
    priors: {sigma2_u_scale: 0.001}  # a monthly index moves less than the paper's prior expects
    variants:
      exogenous: {restrict: psi}
