order: 5
title: The structural model behind the sign restrictions (Shin and Zhong)
summary: >-
  A model with banks, after Gertler and Karadi, in which the volatilities of TFP growth and of capital quality
  vary. Both volatility shocks make every observable more volatile, but only the second raises the spread.

models:
  sz_dsge:
    title: SZ's structural model
    method: dsge
    horizon: 40
    sweep_points: {quick: 11, standard: 31, paper: 101}
    sweep:
      sigma: [1, 61]
      ies: [0.2, 2]
      beta: [0.984, 0.999]
      eta: [0.2, 0.8]
      alpha: [0.2, 0.5]
      delta: [0.01, 0.04]
      gamma_2: [0.001, 0.151]
      chi: [0, 12]
      epsilon: [3, 21]
      phi_p: [0, 450]
      rho_r: [0, 0.96]
      rho_pi: [0.6, 3.6]
      rho_y: [0, 1.5]
      theta: [0.9, 0.99]
      lambda: [0.15, 0.75]
      spread: [0.0005, 0.0035]
      government: [0, 0.45]
      rho_a: [0, 0.75]
      rho_zeta: [0, 0.9]
      rho_ha: [0.05, 0.95]
      rho_hzeta: [0.05, 0.95]

exhibits:
  figure_5:
    title: Responses to a TFP volatility shock
    caption: &structural_caption >-
      A shock of one standard deviation in the structural model, from its stochastic steady state. The spread
      is the expected return on capital less the safe rate.
    needs: [sz_dsge]
    layout: structural_responses
    with: {shock: tfp_volatility}
  figure_6:
    title: Responses to a capital quality volatility shock
    caption: *structural_caption
    needs: [sz_dsge]
    layout: structural_responses
    with: {shock: quality_volatility}
  table_a1:
    title: The structural model's parameters
    caption: >-
      The paper gives the intertemporal elasticity in its text, and prints neither gamma_1 nor omega, which
      follow from the steady state.
    needs: [sz_dsge]
  figure_structural_volatilities:
    title: Responses of the volatilities in the structural model
    caption: Each variable's conditional standard deviation one quarter ahead, in percent of its value at rest.
    needs: [sz_dsge]
    layout: structural_figure
    with: {name: volatilities}
  figure_mechanism:
    title: The other responses that the text describes
    caption: >-
      In percent. Net investment is in percent of steady-state gross investment, and inflation is quarterly.
    needs: [sz_dsge]
    layout: structural_figure
    with: {name: mechanism}
  table_signs:
    title: The sign assumptions in the structural model
    caption: >-
      Responses to each volatility shock: of the volatilities in percent, and of the spread in annualised
      percentage points. The three months of assumption Auf,2 are the model's quarter of impact.
    needs: [sz_dsge]
  figure_calibrations:
    title: Where the spread tells the two shocks apart
    caption: >-
      Which volatility shock raises the spread, as one parameter varies and the others keep their calibrated
      values. Assumption Auf,2 singles out capital quality volatility in the light blue ranges. The paper has no
      such figure.
    needs: [sz_dsge]
    layout: structural_figure
    with: {name: calibrations}
