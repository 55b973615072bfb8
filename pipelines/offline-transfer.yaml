# The 27 offline algorithms of Wu et al.: every subject is the new user once, and the others are the source.
name: offline-transfer
description: Cross-subject transfer with data alignment, spatial filtering and adaptation, after Wu et al.
seed: 0

ingest:
  path: data/eegmmidb
  classes: [left_hand, right_hand]

preprocess:
  band: { low: 8, high: 30 }
  window: { start: 0.5, end: 3.5 }

align:
  method: [none, EA, PS]

feature:
  kind: covariance

train:
  split: leave-one-subject-out
  spatial: [CSP, CCSP, RCSP]
  classifier: [LDA, CLDA, wAR]

adapt:
  access: transductive
  labelled: [0, 4, 8, 12, 16, 20]
  repeats: 30

evaluate:
  baseline: CSP-LDA
