# Measured by this tool on four subjects of eegmmidb, after a training too short to judge a method by.
extends: ../realtime.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1, 2, 7, 15] }
preprocess: { channels: [FC3, FC4, C5, C3, C1, Cz, C2, C4, C6, CP3, CP4] }
feature: { unit: uV }
train: { epochs: 30 }
methods:
  - { replay.decoder: RiemannMDM, adapt.access: [labelled, unlabelled, stream] }
  - { align.method: EA, adapt: { access: [unlabelled, stream], method: [none, AdaBN] } }
evaluate: { baseline: [RiemannMDM, RiemannMDM+PAR, RiemannMDM+GR], electrodes: false }

expect:
  - { method: "RiemannMDM+PAR", metric: "tacc", value: 0.7833, tolerance: 0.01 }
  - { method: "RiemannMDM", metric: "tacc", value: 0.7917, tolerance: 0.01 }
  - { method: "RiemannMDM+GR", metric: "tacc", value: 0.8167, tolerance: 0.01 }
  - { method: "BaseNet+EA", access: unlabelled, metric: "tacc", value: 0.5750, tolerance: 0.01 }
  - { method: "BaseNet+EA+AdaBN", access: unlabelled, metric: "tacc", value: 0.6250, tolerance: 0.01 }
  - { method: "BaseNet+EA", access: stream, metric: "tacc", value: 0.5583, tolerance: 0.01 }
  - { method: "BaseNet+EA+AdaBN", access: stream, metric: "tacc", value: 0.6000, tolerance: 0.01 }
