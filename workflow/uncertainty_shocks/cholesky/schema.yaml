title: recursive (Cholesky) identification
shared: [lags, horizon, level, exclude, cumulate]
options:
  bands: {type: string, enum: [bootstrap, posterior], default: bootstrap}
  replications: {type: integer, minimum: 0, maximum: 100000, default: {quick: 200, standard: 2000, paper: 10000}}
work:
  replicate: {count: replications, per_chunk: 10000, ignores: [level], responses_stored: 1}
tables: [variance_shares, shocks, history]
figures: [responses, variance_shares, shocks, history]
shown_tables:
  parameters: The impact matrix, as impact[variable,shock], with its standard errors and band.
