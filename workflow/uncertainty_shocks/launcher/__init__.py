"""The command, and all that talks to Snakemake."""
