# Loads by itself, and wins over --profile: keep out of it whatever a cluster profile sets.
rerun-triggers: mtime  # each job's spec file stands for its code and config
nolock: true           # the Snakefile locks the results folder, with a lock that dies with the run
rerun-incomplete: true
max-checksum-file-size: 0  # the receipts hold the hashes
scheduler: greedy
quiet: [host, reason]
