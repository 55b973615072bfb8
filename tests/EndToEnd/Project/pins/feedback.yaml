extends: coadaptive
ingest: { path: null, simulate: { subjects: 2, sessions: 1, runs: 3, trials: 10 } }
