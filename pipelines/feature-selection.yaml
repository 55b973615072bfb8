# The 24 algorithms of Wu et al.'s table 5: the 6 leading CSP filters, against the 6 that ReliefF picks out of 20.
extends: offline-transfer.yaml
name: feature-selection
description: Whether selecting among more spatial filters helps transfer, after Wu et al.
align:
  method: [none, EA]
train:
  spatial: [CSP, RCSP]
  classifier: [LDA, wAR]
adapt:
  labelled: [4, 8, 12, 16, 20]
methods:
  - train: { filters: 6 }
  - train: { filters: 20, selection: [ReliefF, CReliefF], keep: 6 }
evaluate:
  baseline: CSP6-LDA
