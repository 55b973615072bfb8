extends: coadaptive-simulated
ingest: { closed-loop: { users: 2, runs: 3, trials: 12 } }
