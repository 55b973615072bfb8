# The trajectory study at the size of the paper, with its 9,000 chance models in each space. The simulated cohort and its
# artifacts take about 13 GB of disk.
extends: trajectory.yaml
name: trajectory-full

ingest:
  simulate: { trials: 48, rate: 200, effect: 0.35 }

train:
  pls: { max-components: 100 }

evaluate:
  shuffles: 100
