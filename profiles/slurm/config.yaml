# Each rule states its own memory and time, and a retry gets twice as much.
executor: slurm
jobs: 100
local-cores: 2  # for downloads, reading and the report, which stay on the login node
retries: 1
latency-wait: 60
# Jobs of a few seconds are submitted four at a time.
group-components: {summaries: 4, drawings: 4}
