order: 0
title: The uncertainty indexes (Jurado, Ludvigson and Ng)
summary: >-
  Uncertainty is the volatility of what a large panel cannot forecast. Each index averages that volatility
  over macro series, financial returns, or the macro series that measure real activity.
indexes: [macro, financial, real, jln2015]
series: [macro_uncertainty, financial_uncertainty, real_uncertainty]
sources: [jln_errors, jln_variances]

# Their two VARs, each with the VXO and with the index at three horizons.
models:
  jln_var11_vxo: &var11
    title: JLN's VAR-11 with the VXO
    method: cholesky
    variables:
      - &ip {series: jln11_production, transform: log, scale: 100, name: Production}
      - &employment {series: jln_var11.Emp, transform: log, scale: 100, name: Employment}
      - &consumption {series: jln_var11.Real Consumption, transform: log, scale: 100, name: Consumption}
      - &prices {series: jln_var11.PCE defl, transform: log, scale: 100, name: Prices}
      - &orders {series: "jln_var11.Orders: cons + capital", over: jln_var11.PCE defl, transform: log, scale: 100, name: Orders}
      - &wage {series: "jln_var11.AHE: mfg", over: jln_var11.PCE defl, transform: log, scale: 100, name: Wage}
      - &hours {series: "jln_var11.Avg hrs: mfg", transform: log, scale: 100, name: Hours}
      - &rate {series: jln_var11.Fed Funds, name: FFR}
      - &stocks {series: jln_var11.S&P 500, transform: log, scale: 100, name: Stocks}
      - &money {series: jln_var11.M2, transform: dlog, scale: 1200, name: M2}
      - {series: jln_var11.Volatbl, name: U}
    sample: [1960-07, 2011-12]
    lags: 12
    level: 0.68
    replications: {quick: 100, standard: 500, paper: 10000}
  jln_var11_h1:
    <<: *var11
    title: JLN's VAR-11 with their index 1 month ahead
    variables: [*ip, *employment, *consumption, *prices, *orders, *wage, *hours, *rate, *stocks, *money, {series: index.jln2015_h1, name: U}]
  jln_var11_h3:
    <<: *var11
    title: JLN's VAR-11 with their index 3 months ahead
    variables: [*ip, *employment, *consumption, *prices, *orders, *wage, *hours, *rate, *stocks, *money, {series: index.jln2015_h3, name: U}]
  jln_var11_h12:
    <<: *var11
    title: JLN's VAR-11 with their index 12 months ahead
    variables: [*ip, *employment, *consumption, *prices, *orders, *wage, *hours, *rate, *stocks, *money, {series: index.jln2015_h12, name: U}]
  jln_var8_vxo:
    <<: *var11
    title: JLN's VAR-8 with the VXO
    variables:
      - &stocks8 {series: jln8_stocks, transform: log, scale: 100, name: Stocks}
      - {series: jln_var8.volatbl, name: U}
      - &rate8 {series: jln_var8.ffr, name: FFR}
      - &wage8 {series: jln_var8.wage, transform: log, scale: 100, name: Wage}
      - &prices8 {series: jln_var8.cpi, transform: log, scale: 100, name: Prices}
      - &hours8 {series: jln_var8.hoursm, name: Hours}
      - &employment8 {series: jln_var8.manemp, transform: log, scale: 100, name: Employment}
      - &ip8 {series: jln_var8.ipm, transform: log, scale: 100, name: Production}
  jln_var8_h1:
    <<: *var11
    title: JLN's VAR-8 with their index 1 month ahead
    variables: [*stocks8, {series: index.jln2015_h1, name: U}, *rate8, *wage8, *prices8, *hours8, *employment8, *ip8]
  jln_var8_h3:
    <<: *var11
    title: JLN's VAR-8 with their index 3 months ahead
    variables: [*stocks8, {series: index.jln2015_h3, name: U}, *rate8, *wage8, *prices8, *hours8, *employment8, *ip8]
  jln_var8_h12:
    <<: *var11
    title: JLN's VAR-8 with their index 12 months ahead
    variables: [*stocks8, {series: index.jln2015_h12, name: U}, *rate8, *wage8, *prices8, *hours8, *employment8, *ip8]

datasets:
  papers:
    sources:
      jln_var11: {files: {data: jln2015/ceevardata.xlsx}, options: {sheet: "2005"}}
      jln_var8: {files: {data: jln2015/vardata.xlsx}}
    # Other datasets lack these, and so leave the VARs out.
    series:
      jln11_production: "jln_var11.IP: total"
      jln8_stocks: jln_var8.stock

exhibits:
  figure_1:
    title: Uncertainty one month ahead
    caption: The indexes built by this run. Shading marks NBER recessions.
    needs: [macro, financial, real]
  figure_large_var:
    title: Production and employment after an uncertainty shock, in 11 variables
    caption: >-
      Responses in percent to a shock of one standard deviation, with 68% bands. Uncertainty is ordered last.
      U(h) is the index h months ahead, as this run builds it from the authors' panel.
    needs: &var11_models [jln_var11_vxo, jln_var11_h1, jln_var11_h3, jln_var11_h12]
    layout: responses
    with: {system: var11}
  figure_small_var:
    title: The same in Bloom's 8 variables, without his filter
    caption: As before, but uncertainty is ordered second, after stock prices.
    needs: &var8_models [jln_var8_vxo, jln_var8_h1, jln_var8_h3, jln_var8_h12]
    layout: responses
    with: {system: var8}
  table_3:
    title: Uncertainty against the funds rate, in 11 variables
    caption: &shares >-
      Each shock's share of the forecast error variance k months ahead, in percent. The paper's k is our
      horizon k − 1.
    needs: *var11_models
    layout: shares
    with: {system: var11}
  table_small_var:
    title: Uncertainty against the funds rate, in 8 variables
    caption: *shares
    needs: *var8_models
    layout: shares
    with: {system: var8}
