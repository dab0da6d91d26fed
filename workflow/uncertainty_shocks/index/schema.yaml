# The keys of an entry under `indexes`.
type: object
additionalProperties: false
properties:
  title: {type: string}
  panel: {type: string}
  predictors: {type: array, items: {type: string}, uniqueItems: true, default: []}
  vintages: {type: string}
  series: {type: array, items: {type: string}, minItems: 1, uniqueItems: true}
  group_of:
    type: object
    additionalProperties: {type: array, items: {type: string}, minItems: 1, uniqueItems: true}
  from: {type: string}
  level: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.95}
  groups: {type: array, items: {type: string}, minItems: 1}
  horizons:
    type: array
    items: {type: integer, minimum: 1, maximum: 36}
    minItems: 1
    uniqueItems: true
    default: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
  sample: {type: array, minItems: 2, maxItems: 2, items: {type: [string, "null"], format: period}}
  exclude:
    type: array
    default: []
    items: {type: array, minItems: 2, maxItems: 2, items: {type: string, format: period}}
  transform: &code
    type: [integer, string]
    enum: [level, diff, diff2, log, dlog, dlog2, dpct, log_return, 1, 2, 3, 4, 5, 6, 7]
  transforms: {type: object, additionalProperties: *code, default: {}}
  drop: {type: array, items: {type: string}, default: []}
  most_missing: {type: number, minimum: 0, maximum: 0.9, default: 0.1}
  outliers: {type: string, enum: [factors, median, remove, keep], default: factors}
  most_factors: {type: integer, minimum: 1, maximum: 100, default: 20}
  own_lags: {type: integer, minimum: 1, maximum: 24, default: 4}
  predictor_lags: {type: integer, minimum: 1, maximum: 24, default: 2}
  threshold: {type: number, minimum: 0, default: 2.575}
  chains: {type: integer, minimum: 1, maximum: 16, default: 2}
  burn_in: {type: integer, minimum: 0, default: {quick: 100, standard: 500, paper: 50000}}
  draws: {type: integer, minimum: 1, default: {quick: 250, standard: 2500, paper: 50000}}
  thin: {type: integer, minimum: 1, default: {quick: 1, standard: 1, paper: 10}}
  prior:
    type: object
    additionalProperties: false
    default: {}
    properties:
      mu_mean: {type: number, default: -10}
      mu_sd: {type: number, exclusiveMinimum: 0, default: 3}
      phi_a: {type: number, exclusiveMinimum: 0, default: 5}
      phi_b: {type: number, exclusiveMinimum: 0, default: 1.5}
      sigma_scale: {type: number, exclusiveMinimum: 0, default: 1}
