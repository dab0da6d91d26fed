# ./run --configfile config/examples/dsge.yaml
build: [flexible_prices]
models:
  flexible_prices:
    method: dsge
    calibration: {phi_p: 0, sigma: 5}  # the rest are as in Table A-1 of ./run sz
    horizon: 20
    sweep: {phi_p: [0, 300], ies: [0.2, 2], rho_pi: [0.6, 3], theta: [0.9, 0.99]}
    sweep_points: 21
