extends: riemannian
ingest: { path: null, simulate: { subjects: 3, sessions: 1, runs: 1, trials: 40 } }
adapt: { repeats: 1 }
