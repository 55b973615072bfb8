extends: online-transfer
ingest: { path: null, simulate: { subjects: 3, sessions: 1, runs: 1, trials: 24 } }
train: { filters: [2, 4], tune: [train.filters] }
adapt: { labelled: [8], repeats: 1 }
