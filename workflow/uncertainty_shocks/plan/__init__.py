"""From a config to the graph of jobs. Nothing here imports numpy, pandas or Snakemake."""
