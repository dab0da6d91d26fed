order: 0
title: The uncertainty indexes (Jurado, Ludvigson and Ng)
summary: >-
  Uncertainty is the volatility of what a large panel cannot forecast. Each index averages that volatility
  over macro series, financial returns, or the macro series that measure real activity.
indexes: [macro, financial, real, jln2015]
series: [macro_uncertainty, financial_uncertainty, real_uncertainty]
sources: [jln_errors, jln_variances]
exhibits:
  figure_1:
    title: Uncertainty one month ahead
    caption: The indexes built by this run. Shading marks NBER recessions.
    needs: [macro, financial, real]
