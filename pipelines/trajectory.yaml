# Decoding a target's path from low-frequency EEG, across participants and sessions. Without --data it runs on a simulated
# cohort, with shorter blocks and fewer shuffles than the paper has; trajectory-full.yaml has the paper's sizes.
name: trajectory
description: Transfer of trajectory decoders in sensor and source space, after Srisrisawang and Müller-Putz.
seed: 0

ingest:
  simulate: { subjects: 10, sessions: 3, runs: 3, trials: 10, rate: 100, effect: 0.5 }
  classes: [pursuit]
  keep: [target_x, target_y]
  keep-events: true

preprocess:
  clean: { high-pass: 0.18, notch: 50, rate: 100, eyes: SGEYESUB, pops: HEAR }
  reference: average
  band: { high: 3 }
  filter: { kind: butterworth, order: 2 }
  decimate: 5
  window: { start: 0, end: 23 }

align:
  method: [none, EA]

feature:
  space: [sensor, source]
  lags: 7

train:
  regression: REW-PLS
  pls: { max-components: 50, folds: 10, forgetting: 1 }
  kalman: SR-UKF

adapt:
  strategy: [Gen, GenC, Ind, IndC]

evaluate:
  shuffles: 30
  baseline: Sensor-Gen
  test: wilcoxon
  correction: fdr
