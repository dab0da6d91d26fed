title: set identification by constraints on the shocks
shared: [lags, horizon, level, exclude, cumulate, shock_size, prior, minnesota]
keeps_idle_external: true
required: [constraints]
options:
  constraints:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        <<: &condition
          shock: {type: array, items: {type: string}, minItems: 1, uniqueItems: true}
          date: {type: array, items: {type: string, format: period}, minItems: 1}
          peak_of: {type: string}
          sum: {type: array, items: {type: string, format: period}, minItems: 2, maxItems: 2}
          correlation: {type: string, format: series}
          response: {type: string}
          horizons: {type: array, items: {type: integer, minimum: 0, maximum: 600}, minItems: 1}
          share_of: {type: string}
          episode: {type: array, items: {type: string, format: period}, minItems: 1, maxItems: 2}
          at_least: &threshold
            type: [number, object, string]
            pattern: "^largest$"
            description: "Give a number, {percentile: p}, {own_percentile: p}, or for a share `largest`."
            additionalProperties: false
            properties:
              percentile: &percentile {type: number, exclusiveMinimum: 0, exclusiveMaximum: 100}
              own_percentile: *percentile
          at_most:
            <<: *threshold
            pattern: "^smallest$"
            description: "Give a number, {percentile: p}, {own_percentile: p}, or for a share `smallest`."
          equals: {type: number}
        either:
          type: array
          minItems: 1
          items: {type: object, additionalProperties: false, properties: *condition}
  when_empty: &when_empty {type: string, enum: [error, report, lower_percentile], default: error}
  search: {type: string, enum: [exact, rotations], default: exact}
  rotations: {type: integer, minimum: 1, maximum: 100000000, default: 1500000}
  repeats: {type: integer, minimum: 0, maximum: 1000, default: 20}
  replications: {type: integer, minimum: 0, maximum: 200000, default: {quick: 200, standard: 1000, paper: 10000}}
  posterior_draws: {type: integer, minimum: 0, maximum: 50000, default: {quick: 200, standard: 1000, paper: 10000}}
  variance_horizon: {type: integer, minimum: 0, maximum: 600}
  solutions: {type: integer, minimum: 0, maximum: 100000, default: 2000}
  variants:
    type: object
    default: {}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        without: {type: array, items: {type: string}, default: []}
        percentiles: {type: object, additionalProperties: *percentile, default: {}}
        own_percentiles: {type: boolean}
        when_empty: {<<: *when_empty, default: report}
  strict_variants: {type: boolean, default: true}
  zeros:
    type: object
    default: {}
    additionalProperties:
      type: array
      minItems: 1
      items: {type: array, items: {type: string}, minItems: 2, maxItems: 2}
work:
  bootstrap:
    count: replications
    responses_stored: 2
    per_chunk: &per_chunk {2: 10000, 3: 20000, 4: 2000, 5: 1000, 6: 500, 7: 250, 8: 125}
    ignores: [level, repeats, variance_horizon, solutions, variants, strict_variants, zeros, prior, minnesota]
  posterior:
    count: posterior_draws
    responses_stored: 2
    per_chunk: *per_chunk
    ignores: [level, repeats, variance_horizon, solutions, variants, strict_variants, zeros]
tables:
  - variance_shares
  - largest_shares
  - shocks
  - history
  - constraints
  - conditions
  - distributions
  - maxima
  - sets
  - variants
  - solutions
  - zeros
  - bands
  - prior
figures: [responses, variance_shares, shocks, history]
shown_tables:
  constraints: >-
    The share of uniform rotations that pass each constraint, the share that pass all the others, and how
    many times wider the responses' set is without it.
  conditions: Each condition's threshold, and the range of its quantity over the set.
  zeros: >-
    How near the set comes to each pattern of zeros in the impact matrix, in standard deviations of the
    variables' innovations.
  bands: The draws behind the bands, and the share in which the set is empty.
  sets: The set and its variants, with the uniform solutions drawn from each.
cells_per_job: 4
