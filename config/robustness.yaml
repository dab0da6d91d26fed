# The target `robustness`: a grid, as docs/grids.md describes. It was fixed before any of its results was seen.
title: Does the answer survive other choices?
model: compare_first
# Every scheme is crossed with each single change of the other keys.
one_at_a_time: [lags, sample, macro_measure, financial_measure]
vary:
  scheme:
    Uncertainty first: {}
    Uncertainty last: {model: compare_last}
    "Projections, financial": {method: local_projections, shock: UF}
    "Projections, macro": {method: local_projections, shock: UM}
    LMN: {model: compare_lmn}
    ABCF: {model: compare_abcf}
    "CCM, financial": {model: compare_ccm_financial}
    "CCM, macro": {model: compare_ccm_macro}
  lags: [2, 4, 6, 12]
  # On `latest` the models themselves run to the last month.
  sample:
    Before 2008: [1960-08, 2007-12]
    To 2015: [1960-08, 2015-04]
  macro_measure:
    JLN: {}
    One-sided: {variables.UM: index.macro_one_sided_h1}
    Policy uncertainty: {variables.UM: policy_uncertainty, sample.first: 1985-01}
  financial_measure:
    JLN: {}
    One-sided: {variables.UF: index.financial_one_sided_h1}
    VIX: {variables.UF: stock_volatility, sample.first: 1962-07}
skip:
  # Their events and breaks lie outside these samples.
  - {scheme: [LMN, ABCF], sample: Before 2008}
  - {scheme: [LMN, ABCF], macro_measure: Policy uncertainty}
  # CCM's model has one measure.
  - {scheme: "CCM, financial", macro_measure: [One-sided, Policy uncertainty]}
  - {scheme: "CCM, macro", financial_measure: [One-sided, VIX]}
focus:
  - {shock: UF, variable: Y, horizon: 12}
  - {shock: UM, variable: Y, horizon: 12}
