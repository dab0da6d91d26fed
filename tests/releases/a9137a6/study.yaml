effort: quick
build: [study, own]
files: {mine: data.csv}
indexes:
  own: {panel: mine, horizons: [1], burn_in: 50, draws: 100}
models:
  study:
    method: cholesky
    variables: [{series: index.own_h1, name: U}, mine.a]
    lags: 2
    horizon: 6
    replications: 20
