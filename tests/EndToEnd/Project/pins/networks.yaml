extends: deep-offline
ingest: { path: null, simulate: { subjects: 3, sessions: 1, runs: 1, trials: 16 } }
train: { epochs: 1 }
