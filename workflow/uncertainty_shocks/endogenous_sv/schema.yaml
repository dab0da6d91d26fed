title: stochastic volatility with endogenous uncertainty
shared: [lags, horizon, level, exclude, cumulate, shock_size]
refuses:
  prior: A Minnesota prior is for a VAR with a constant covariance. This method's are under `priors`.
  "trend: none": It demeans its data, so that the measure moves the volatilities about their usual level.
options:
  specification: {type: integer, enum: [1, 2], default: 2}
  restrict: {type: string, enum: [none, psi, phi], default: none}
  errors: {type: string, enum: [normal, student], default: normal}
  priors:
    type: object
    default: {}
    additionalProperties: false
    properties:
      Pi_variance: &positive {type: number, minimum: 1.0e-12, maximum: 1.0e+12}
      phi_variance: *positive
      A_variance: *positive
      beta_mean: {type: number, default: 1}
      beta_variance: {<<: *positive, default: 10}
      delta_own_mean: {type: number, default: 0.5}
      delta_variance: {<<: *positive, default: 1}
      psi_variance: {<<: *positive, default: 1}
      sigma2_u_shape: {<<: *positive, default: 2}
      sigma2_u_scale: {<<: *positive, default: 0.05}
      alpha_mean: {type: number, default: 0}
      alpha_variance: {<<: *positive, default: 0.01}
      rho_mean: {type: number, minimum: -1, maximum: 1, default: 0.99}
      rho_variance: {<<: *positive, default: 0.01}
      sigma2_eta_shape: {<<: *positive, default: 3}
      sigma2_eta_scale: {<<: *positive, default: 0.05}
      log_h0_mean: {type: number, default: -1.6094379124341003}  # ln 0.2
      log_h0_variance: {<<: *positive, default: 10}
      nu_shape: {<<: *positive, default: 2}
      nu_rate: {<<: *positive, default: 0.1}
  scaled_priors: {type: boolean, default: false}
  variants:
    type: object
    default: {}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        specification: {type: integer, enum: [1, 2]}
        restrict: {type: string, enum: [none, psi, phi]}
        errors: {type: string, enum: [normal, student]}
        priors: {type: object, additionalProperties: {type: number}}  # checked once merged over the model's
  sampler: {type: string, enum: [fast, paper], default: fast}
  chains: {type: integer, minimum: 1, maximum: 32, default: {quick: 2, standard: 4, paper: 12}}
  burn_in: {type: integer, minimum: 0, maximum: 10000000, default: {quick: 60, standard: 300, paper: 1000}}
  draws: {type: integer, minimum: 1, maximum: 1000000, default: {quick: 120, standard: 1250, paper: 1000}}
  thin: {type: integer, minimum: 1, maximum: 10000, default: {quick: 1, standard: 1, paper: 5}}
  marginal_likelihood: {type: boolean, default: false}
  bvar: {type: boolean, default: false}
work:
  sample: {count: chains, per_chunk: {quick: 4, standard: 4, paper: 1}, ignores: [level, horizon, cumulate, shock_size]}
tables:
  - economic_responses
  - draws
  - shocks
  - volatilities
  - densities
  - variant_parameters
  - variant_responses
  - marginal_likelihoods
  - bvar_volatilities
  - bvar_components
figures: [responses, cumulated_responses, coefficients, volatilities, shocks, traces]
shown_tables:
  tests: >-
    Whether each variable's least-squares shock is heteroskedastic, which identifies ψ, and Jarque-Bera tests
    on the posterior means of the standardised shocks.
