# Networks on a new user's trials, offline and without their labels: table 7 of Wu et al., and MCC.
name: deep-offline
description: EEGNet and ShallowCNN across subjects, with and without Euclidean alignment, after Wu et al.
seed: 0

ingest:
  path: data/eegmmidb
  classes: [left_hand, right_hand]

preprocess:
  band: { low: 8, high: 30 }
  window: { start: 0.5, end: 3.5 }

train:
  split: leave-one-subject-out
  epochs: 100
  repeats: 1 # the paper averages 15

methods:
  - { train.network: [EEGNet, ShallowCNN], align.method: [none, EA] }
  - { train.network: EEGNet, align.method: EA, adapt.method: MCC }

evaluate:
  baseline: EEGNet
