extends: trajectory
ingest: { simulate: { subjects: 2, sessions: 2, runs: 2, trials: 3, rate: 100, effect: 1 } }
feature: { lags: 2 }
train: { pls: { max-components: 8, folds: 3 } }
evaluate: { shuffles: 2 }
