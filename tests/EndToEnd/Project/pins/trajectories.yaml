extends: trajectory
ingest: { simulate: { subjects: 2, sessions: 1, runs: 2, trials: 3, effect: 1 } }
feature: { space: source }
train: { pls: { components: 6 } }
adapt: { strategy: Ind }
evaluate: { shuffles: 4, baseline: Source-Ind }
