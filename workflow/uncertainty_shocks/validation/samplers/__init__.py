"""One module for each family of samplers under Geweke's test.

Each has `CASES: dict[tuple[str, str], Case]`, keyed by (model, sampler). `case(rng, draws)` returns a
`GewekeRun` with `draws` sweeps in each chain, and

- takes all its randomness from `rng`, so calls with different streams are independent chunks, which
  `geweke.pooled` joins;
- starts each chain from an exact draw of the prior, so that there is no burn-in;
- alternates simulating the data with the sweep that ships, its tuning held fixed;
- records the same named statistics for the chains and for independent draws from the joint distribution.
  Each must have a finite fourth moment: take logs of heavy-tailed ones.

A case chooses its own number of chains. The rows of `geweke.compare` are then `statistic, z, p_value`.
"""
