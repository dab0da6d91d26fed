# Options that mean the same in every method. A method's schema.yaml lists those it takes under `shared`.
lags:
  type: [integer, string]
  minimum: 1
  maximum: 60
  pattern: "^(aic|bic|hq)$"
  description: Give a number, or one of aic, bic and hq.
  default: 4
most_lags: {type: integer, minimum: 1, maximum: 60}
horizon: {type: integer, minimum: 0, maximum: 600, default: 60}
level:
  <<: &level {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  type: [number, array]
  items: *level
  minItems: 1
  maxItems: 6
  uniqueItems: true
  default: 0.95
cumulate: {type: array, items: {type: string}, uniqueItems: true, default: []}
exclude:
  type: array
  default: []
  items: {type: array, minItems: 2, maxItems: 2, items: {type: string, format: period}}
trend: {type: string, enum: [none, constant, linear, quadratic], default: constant}
seasonal: {type: boolean, default: false}
dummies: {type: array, items: {type: array, minItems: 1, maxItems: 2, items: {type: string, format: period}}}
exogenous: {type: array, items: {type: string, format: series}, uniqueItems: true, maxItems: 50}
exogenous_lags: {type: integer, minimum: 0, maximum: 60, default: 0}
shock_size: {type: object, additionalProperties: {type: number}}
forecast: {type: integer, minimum: 0, maximum: 600, default: 0}
prior: {type: string, enum: [flat, minnesota], default: flat}
minnesota:
  type: object
  additionalProperties: false
  properties:
    tightness: &positive {type: number, minimum: 1.0e-6, maximum: 1.0e+6}
    decay: {type: number, minimum: 0, maximum: 10}
    own_lag_mean: {type: [number, object], additionalProperties: {type: number}}
    sum_of_coefficients: *positive
    single_unit_root: *positive
