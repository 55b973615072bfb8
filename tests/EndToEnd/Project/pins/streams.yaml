extends: realtime
ingest: { path: null, simulate: { subjects: 3, sessions: 2, runs: 1, trials: 8 } }
preprocess: { rate: 64, band.high: 26 }
feature: { update-rate: 2 }
train: { epochs: 1 }
