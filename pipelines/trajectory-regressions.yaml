# REW-PLS against SIMPLS, as in the paper: each subject's first session, with 50 components.
extends: trajectory.yaml
name: trajectory-regressions
description: REW-PLS against SIMPLS as the regression of a trajectory decoder.

ingest:
  sessions: [1]

align:
  method: none

train:
  regression: [REW-PLS, SIMPLS]
  pls: { components: 50 }

adapt:
  strategy: Ind

evaluate:
  shuffles: 0
  baseline: Sensor-Ind[regression=SIMPLS]
