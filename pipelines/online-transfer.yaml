# The 27 online algorithms of Wu et al. (table 8): nothing of the new user is seen but a row of labelled trials.
extends: offline-transfer.yaml
name: online-transfer
description: Cross-subject transfer in which the target is aligned from its labelled trials alone, after Wu et al.
train:
  classifier: [LDA, CLDA, OwAR]
adapt:
  access: labelled
  labelled: [4, 8, 12, 16, 20]
  draws: consecutive
