# The 18 cross-session algorithms of Wu et al. (table 9): a subject's first session is the source for each later one.
extends: offline-transfer.yaml
name: cross-session
description: Transfer from a subject's first session to the later ones, after Wu et al.
align:
  method: [none, EA]
train:
  split: cross-session
  runs-as-sessions: true
adapt:
  target-weight: 2
