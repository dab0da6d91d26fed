# The defaults of the config key `validation`.
geweke:
  # By module of validation/samplers/. `default` serves those that are not named.
  default:
    # With few chains their means are too skewed for the p-values to hold.
    chains: {quick: 256, standard: 256, paper: 1024}
    draws: {quick: 15, standard: 100, paper: 1000}

# CCM's bivariate model: y is GDP growth and m is the uncertainty measure.
monte_carlo:
  replications: {quick: 4, standard: 40, paper: 1000}
  periods: 250
  sampler: fast
  burn_in: {quick: 50, standard: 200, paper: 5000}
  draws: {quick: 100, standard: 400, paper: 60000}
  priors: {beta_variance: 100, sigma2_u_scale: 0.0015}  # the end of CCM's section 3.3
  truth:  # their equation (35). Specification 1 sets beta to zero; `nu` would make the shocks Student's t.
    Pi_y: 0.245
    Pi_m: 3.009
    phi: -5.302
    beta: 3.6604
    delta_y: -0.0021
    delta_m: 0.9325
    psi: -0.004
    sigma2_u: 0.0013
    alpha: -0.044
    rho: 0.956
    sigma2_eta: 0.0236
    log_h0: 0.928
  designs:
    "1":
      title: Uncertainty is endogenous
      truth: {psi: -0.076}
      scenarios: &with_and_without_psi {free: {}, psi_zero: {restrict: psi}}
    "2":
      title: Uncertainty is exogenous
      truth: {psi: 0}
      scenarios: *with_and_without_psi
    "3":
      title: Uncertainty acts on impact
      scenarios: {free: {}, phi_zero: {restrict: phi}}
    "4":
      title: Heteroskedasticity vanishes
      truth: {psi: -0.076}
      specifications: [1]
      scenarios:
        heteroskedastic: {truth: {sigma2_eta: 0.023}}
        nearly_homoskedastic: {truth: {sigma2_eta: 0.00023}}
    "5":
      title: Shocks have fat tails
      scenarios:
        normal_shocks: {}
        t_shocks: {truth: {nu: 3}}
        t_shocks_student_model: {truth: {nu: 3}, errors: student}
