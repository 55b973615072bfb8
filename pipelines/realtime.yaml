# Decoding a new user's stream 16 times a second: tables 1 to 3 of Wimpff et al., entropy minimisation and T-TIME.
name: realtime
description: Calibration-free decoding of a replayed stream with BaseNet and RiemannMDM, after Wimpff et al.
seed: 0

ingest:
  path: data/eegmmidb
  classes: [left_hand, right_hand]

# The paper's band, rate and crop for Lee2019. Its filter was zero-phase; this one could run live.
preprocess:
  rate: 256
  band: { low: 8, high: 30 }
  filter: { kind: butterworth, order: 4, phase: causal }
  window: { start: 0.25, end: 4 }

feature:
  window: 1
  update-rate: 16

train:
  epochs: 100
  repeats: 1 # the paper averages 5

replay:
  decoder: BaseNet

methods:
  - { adapt.access: none }
  - { replay.decoder: RiemannMDM, adapt.access: [labelled, unlabelled, stream] }
  - { align.method: [none, EA, RA], adapt: { access: labelled, method: fine-tune, learning-rate: 0.0001 } }
  - { align.method: [none, EA, RA], adapt: { access: [unlabelled, stream], method: [none, AdaBN] } }
  - { adapt: { access: stream, method: EM } }
  - { replay.decoder: EEGNet, feature.window: null, align.method: EA, adapt: { access: stream, method: T-TIME, ensemble: [1, 5] } }
  - { replay.decoder: [RiemannMDM, BaseNet], train.split: within-subject }

# Each method meets the RiemannMDM that has its own access.
evaluate:
  baseline: [RiemannMDM, RiemannMDM+PAR, RiemannMDM+GR, "RiemannMDM[within-subject]"]
  alternative: greater
  correction: none
  electrodes: true
