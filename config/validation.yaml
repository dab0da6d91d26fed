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
    log_h0: -0.0747  # the printed 0.928 is h0 itself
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

# Which method to trust: each paper's model of (UM, Y, UF) is simulated, and estimated by every method.
trust:
  replications: {quick: 2, standard: 10, paper: 1000}
  draws: {quick: 100, standard: 100, paper: 1000}  # of each bootstrap. A chain keeps four times as many.
  regimes: [280, 285, 88]  # their lengths, as in ABCF. The other models have no breaks.
  slopes: [[0.95, -0.05, 0.01], [-0.03, 0.3, 0], [0, 0, 0.95]]
  # Impact matrices have the variables down and the shocks across, with uncertainty times 100 and growth in
  # percent. `feedback` replaces the effect of Y's shock on UM, in the half of the samples that have one.
  worlds:
    LMN:  # the middle of their identified set, with fat tails
      impact: &lmn [[[0.61, 0, 0.31], [0.44, 0.41, -0.19], [0.79, 0.63, 2.53]]]
      feedback: -0.77
      nu: 4
    LMN-SV:  # the same impacts, and normal shocks whose log variances move like CCM's h
      impact: *lmn
      feedback: -0.77
      shock_volatility: {rho: 0.956, sigma2_eta: 0.0236}
    ABCF:  # their endogenous model of Table 2
      impact:
        - [[1.12, 0, 0], [-0.14, 0.75, 0], [0, 0, 2.59]]
        - [[0.75, 0, 0.40], [-0.09, 0.46, 0], [-0.47, 0, 2.76]]
        - [[0.75, 0, 0.54], [-0.12, 0.60, -0.08], [-0.47, 0, 2.10]]
      feedback: -0.5
    CCM:  # the volatility of their equation (35), and its φ and β in these units
      impact: [[[0.9, 0, 0], [-0.16, 0.6, 0], [0, 0, 2.6]]]
      feedback: -0.5
      volatility: {beta: 0.15, rho: 0.956, sigma2_eta: 0.0236}
