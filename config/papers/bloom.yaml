order: 4.5
title: The impact of uncertainty shocks (Bloom)
summary: >-
  A recursive VAR of eight detrended US series from 1962 to 2008. After a jump in stock market volatility,
  production falls by about 1% within four months, rebounds, and then overshoots its trend.
# It takes the author's file on every dataset. That is a download, so only `papers` builds it unasked.
has_own_data: true

datasets:
  starter: &data
    sources:
      bloom_2009: {files: {data: bloom/VARDATA.csv}}
  papers: *data
  latest: *data

models:
  bloom_events: &events
    title: Bloom's VAR, with an indicator of 17 events
    method: cholesky
    variables:
      - &stocks {series: bloom_2009.STOCK, transform: log, scale: 100, filter: &hp {hp: 129600}, name: Stocks}
      # Sixteen dates are the paper's Table A.1. The last is ours: the credit crunch's peak within the sample.
      - name: Volatility
        events: [1962-10, 1963-11, 1966-08, 1970-05, 1973-12, 1974-10, 1978-11, 1980-03, 1982-10, 1987-11,
                 1990-10, 1997-11, 1998-09, 2001-09, 2002-09, 2003-02, 2008-03]
      - &rate {series: bloom_2009.FFR, filter: *hp}
      - &wage {series: bloom_2009.WAGE, transform: log, scale: 100, filter: *hp, name: Wage}
      - &prices {series: bloom_2009.CPI, transform: log, scale: 100, filter: *hp}
      - &hours {series: bloom_2009.HOURSM, filter: *hp, name: Hours}
      - &employment {series: bloom_2009.EMPM, transform: log, scale: 100, filter: *hp, name: Employment}
      - &production {series: bloom_2009.IPM, transform: log, scale: 100, filter: *hp, name: Production}
    sample: [1962-07, 2008-06]
    lags: 12
    horizon: 36
    level: [0.68, 0.9]
    shock_size: {Volatility: 1}
  bloom_volatility:
    <<: *events
    title: Bloom's VAR, with stock market volatility itself
    variables: [*stocks, {series: bloom_2009.VOLATBL, filter: *hp, name: Volatility}, *rate, *wage, *prices, *hours, *employment, *production]
    shock_size: {Volatility: 15}

exhibits:
  figure_responses:
    title: Production and employment after a volatility shock
    caption: >-
      Percent of the Hodrick-Prescott trend. Above, the indicator of 17 events rises by one. Below, the
      volatility series itself rises by 15 points.
    needs: [bloom_events, bloom_volatility]
