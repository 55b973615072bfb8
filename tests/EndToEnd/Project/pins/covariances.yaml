extends: demo
ingest: { simulate: { subjects: 3, sessions: 1, runs: 1, trials: 24 } }
adapt: { labelled: [0, 4], repeats: 2 }
