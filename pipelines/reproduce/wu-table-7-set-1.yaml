# Table 7 of Wu et al. (2020), on BCI Competition IV set 1 (the calibration files).
# It has not been run on those recordings. The paper does not say how long or how fast its networks were trained, so the
# tolerances, which are not the paper's, are wide.
extends: ../deep-offline.yaml
name: wu-table-7-set-1
description: EEGNet and ShallowCNN with and without EA, across the subjects of BCI Competition IV set 1.

ingest:
  path: data/bci-iv-1
  runs: [1]
  classes: [left_hand, right_hand+feet] # subjects a and f imagined a foot in place of the right hand

train:
  repeats: 15

methods:
  - { train.network: [EEGNet, ShallowCNN], align.method: [none, EA] }

expect:
  - { method: EEGNet, value: 0.5935, tolerance: 0.04 }
  - { method: EA-EEGNet, value: 0.7000, tolerance: 0.04 }
  - { method: ShallowCNN, value: 0.6285, tolerance: 0.04 }
  - { method: EA-ShallowCNN, value: 0.7392, tolerance: 0.04 }
