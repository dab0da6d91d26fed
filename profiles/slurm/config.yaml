executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
