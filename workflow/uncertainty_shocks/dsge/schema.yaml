title: a Gertler-Karadi model with volatility shocks, at third order
takes_data: false
shared: [horizon]
options:
  calibration:
    type: object
    additionalProperties: false
    default: {}
    properties:
      alpha: {<<: &share {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}, default: 0.33, description: capital share}
      beta: {<<: *share, default: 0.994, description: discount factor}
      growth: {type: number, default: 0.004, description: quarterly log growth of TFP}
      inflation: {type: number, default: 0.0092, description: quarterly log inflation}
      epsilon: {type: number, exclusiveMinimum: 1, default: 6, description: elasticity of demand}
      delta: {<<: *share, default: 0.025, description: depreciation}
      eta: {<<: *share, default: 0.32, description: weight of consumption in utility}
      sigma: {type: number, minimum: 0, default: 10, description: risk aversion}
      ies: {<<: &positive {type: number, exclusiveMinimum: 0}, default: 0.8, description: intertemporal elasticity}
      gamma_2: {<<: *positive, default: 0.01, description: curvature of depreciation}
      chi: {type: number, minimum: 0, default: 3, description: cost of adjusting investment}
      phi_p: {type: number, minimum: 0, default: 160, description: cost of adjusting prices}
      rho_r: {type: number, minimum: 0, exclusiveMaximum: 1, default: 0.75, description: smoothing of the policy rate}
      rho_pi: {type: number, default: 1.5, description: policy's response to inflation}
      rho_y: {type: number, default: 0.5, description: policy's response to output growth}
      theta: {<<: *share, default: 0.972, description: bankers' survival rate}
      lambda: {<<: *share, default: 0.381, description: share of assets that bankers can divert}
      spread: {<<: *positive, default: 0.0025, description: quarterly spread in the steady state}
      government: {type: number, minimum: 0, exclusiveMaximum: 1, default: 0.19, description: government's share of output}
      rho_a: {type: number, default: 0.2, description: persistence of TFP growth}
      sigma_a: {<<: *positive, maximum: 1, default: 0.007, description: volatility of TFP growth}
      rho_zeta: {type: number, default: 0.66, description: persistence of capital quality}
      sigma_zeta: {<<: *positive, maximum: 1, default: 0.01, description: volatility of capital quality}
      rho_ha: {type: number, default: 0.5, description: persistence of TFP's log volatility}
      sigma_ha: {<<: *positive, maximum: 5, default: 0.5, description: size of a shock to TFP's log volatility}
      rho_hzeta: {type: number, default: 0.5, description: persistence of quality's log volatility}
      sigma_hzeta: {<<: *positive, maximum: 5, default: 0.5, description: size of a shock to quality's log volatility}
  spread_horizon: {type: integer, minimum: 0, maximum: 40, default: 0}
  sweep:
    type: object
    default: {sigma: [1, 50], phi_p: [0, 400], rho_pi: [0.8, 3], theta: [0.9, 0.98]}
    additionalProperties: {type: array, minItems: 2, maxItems: 2, items: {type: number}}
  sweep_points: {type: integer, minimum: 0, maximum: 201, default: {quick: 11, standard: 41, paper: 101}}
tables: [volatilities, mechanism, steady_state, signs, calibrations]
figures: [responses, volatilities, mechanism, calibrations]
shown_tables:
  signs: >-
    The sign assumptions in the model. A volatility's response is in percent, on impact. The spread's is its
    lowest up to the last horizon, in annualised percentage points.
  parameters: The calibration, and the parameters that it implies.
  steady_state: Quarterly values without risk, and with risk but no shocks. Quantities are divided by TFP.
