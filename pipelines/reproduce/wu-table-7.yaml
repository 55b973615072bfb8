# Table 7 of Wu et al. (2020), on BCI Competition IV 2a (left against right hand, the T files).
# It has not been run on those recordings. The paper does not say how long or how fast its networks were trained, so the
# tolerances, which are not the paper's, are wide.
extends: ../deep-offline.yaml
name: wu-table-7
description: EEGNet and ShallowCNN with and without EA, across the subjects of BCI Competition IV 2a.

ingest:
  path: data/bci-iv-2a
  sessions: [1]

train:
  repeats: 15

methods:
  - { train.network: [EEGNet, ShallowCNN], align.method: [none, EA] }

expect:
  - { method: EEGNet, value: 0.7271, tolerance: 0.04 }
  - { method: EA-EEGNet, value: 0.7584, tolerance: 0.04 }
  - { method: ShallowCNN, value: 0.6800, tolerance: 0.04 }
  - { method: EA-ShallowCNN, value: 0.7346, tolerance: 0.04 }
