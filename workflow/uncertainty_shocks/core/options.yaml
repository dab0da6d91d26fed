# Options that mean the same in every method. A method's schema.yaml lists those it takes under `shared`.
lags: {type: integer, minimum: 1, maximum: 60, default: 4}
horizon: {type: integer, minimum: 0, maximum: 600, default: 60}
level: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1, default: 0.95}
cumulate: {type: array, items: {type: string}, uniqueItems: true, default: []}
exclude:
  type: array
  default: []
  items: {type: array, minItems: 2, maxItems: 2, items: {type: string, format: period}}
