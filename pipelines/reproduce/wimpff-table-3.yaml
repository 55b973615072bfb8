# Table 3 of Wimpff et al. (2024), on Lee2019. It has not been run on those recordings.
# As in the authors' code, only the runs without feedback are read: day 1 trains and calibrates, and day 2 is the stream.
extends: ../realtime.yaml
name: wimpff-table-3
description: BaseNet and RiemannMDM across the subjects of Lee2019, under each kind of adaptation.

ingest:
  path: data/lee2019
  runs: [1]

# The paper's filter looks ahead, so the results are marked as non-causal.
preprocess:
  channels: [FC5, FC3, FC1, FC2, FC4, FC6, C5, C3, C1, Cz, C2, C4, C6, CP5, CP3, CP1, CPz, CP2, CP4, CP6]
  filter: { kind: auto-fir, order: null, phase: zero-phase }

train:
  runs: 1
  repeats: 5

methods:
  - { adapt.access: none }
  - { replay.decoder: RiemannMDM, adapt.access: [labelled, unlabelled, stream] }
  - { align.method: [none, EA, RA], adapt: { access: labelled, method: fine-tune, learning-rate: 0.0001 } }
  - { align.method: [none, EA, RA], adapt: { access: [unlabelled, stream], method: [none, AdaBN] } }

evaluate:
  baseline: [RiemannMDM, RiemannMDM+PAR, RiemannMDM+GR]

# The values are the paper's, and the tolerances are not.
expect:
  - { method: BaseNet, access: none, metric: tacc, value: 0.7243, tolerance: 0.02 }
  - { method: BaseNet, access: none, metric: utacc, value: 0.7160, tolerance: 0.02 }
  - { method: BaseNet, access: none, metric: wacc, value: 0.6641, tolerance: 0.02 }
  - { method: RiemannMDM+PAR, access: labelled, metric: tacc, value: 0.6506, tolerance: 0.02 }
  - { method: RiemannMDM+PAR, access: labelled, metric: utacc, value: 0.6472, tolerance: 0.02 }
  - { method: RiemannMDM+PAR, access: labelled, metric: wacc, value: 0.6263, tolerance: 0.02 }
  - { method: BaseNet, access: labelled, metric: tacc, value: 0.7120, tolerance: 0.02 }
  - { method: BaseNet, access: labelled, metric: utacc, value: 0.7046, tolerance: 0.02 }
  - { method: BaseNet, access: labelled, metric: wacc, value: 0.6596, tolerance: 0.02 }
  - { method: BaseNet+EA, access: labelled, metric: tacc, value: 0.7074, tolerance: 0.02 }
  - { method: BaseNet+EA, access: labelled, metric: utacc, value: 0.7030, tolerance: 0.02 }
  - { method: BaseNet+EA, access: labelled, metric: wacc, value: 0.6640, tolerance: 0.02 }
  - { method: BaseNet+RA, access: labelled, metric: tacc, value: 0.7152, tolerance: 0.02 }
  - { method: BaseNet+RA, access: labelled, metric: utacc, value: 0.7104, tolerance: 0.02 }
  - { method: BaseNet+RA, access: labelled, metric: wacc, value: 0.6691, tolerance: 0.02 }
  - { method: RiemannMDM, access: unlabelled, metric: tacc, value: 0.6504, tolerance: 0.02 }
  - { method: RiemannMDM, access: unlabelled, metric: utacc, value: 0.6467, tolerance: 0.02 }
  - { method: RiemannMDM, access: unlabelled, metric: wacc, value: 0.6260, tolerance: 0.02 }
  - { method: BaseNet+EA, access: unlabelled, metric: tacc, value: 0.7051, tolerance: 0.02 }
  - { method: BaseNet+EA, access: unlabelled, metric: utacc, value: 0.6997, tolerance: 0.02 }
  - { method: BaseNet+EA, access: unlabelled, metric: wacc, value: 0.6603, tolerance: 0.02 }
  - { method: BaseNet+RA, access: unlabelled, metric: tacc, value: 0.7054, tolerance: 0.02 }
  - { method: BaseNet+RA, access: unlabelled, metric: utacc, value: 0.7012, tolerance: 0.02 }
  - { method: BaseNet+RA, access: unlabelled, metric: wacc, value: 0.6616, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: unlabelled, metric: tacc, value: 0.7161, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: unlabelled, metric: utacc, value: 0.7094, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: unlabelled, metric: wacc, value: 0.6610, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: unlabelled, metric: tacc, value: 0.7019, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: unlabelled, metric: utacc, value: 0.6966, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: unlabelled, metric: wacc, value: 0.6583, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: unlabelled, metric: tacc, value: 0.7032, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: unlabelled, metric: utacc, value: 0.7014, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: unlabelled, metric: wacc, value: 0.6609, tolerance: 0.02 }
  - { method: RiemannMDM+GR, access: stream, metric: tacc, value: 0.7139, tolerance: 0.02 }
  - { method: RiemannMDM+GR, access: stream, metric: utacc, value: 0.7109, tolerance: 0.02 }
  - { method: RiemannMDM+GR, access: stream, metric: wacc, value: 0.6630, tolerance: 0.02 }
  - { method: BaseNet+EA, access: stream, metric: tacc, value: 0.7636, tolerance: 0.02 }
  - { method: BaseNet+EA, access: stream, metric: utacc, value: 0.7565, tolerance: 0.02 }
  - { method: BaseNet+EA, access: stream, metric: wacc, value: 0.6886, tolerance: 0.02 }
  - { method: BaseNet+RA, access: stream, metric: tacc, value: 0.7685, tolerance: 0.02 }
  - { method: BaseNet+RA, access: stream, metric: utacc, value: 0.7627, tolerance: 0.02 }
  - { method: BaseNet+RA, access: stream, metric: wacc, value: 0.6933, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: stream, metric: tacc, value: 0.7333, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: stream, metric: utacc, value: 0.7232, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: stream, metric: wacc, value: 0.6624, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: stream, metric: tacc, value: 0.7531, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: stream, metric: utacc, value: 0.7460, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: stream, metric: wacc, value: 0.6774, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: stream, metric: tacc, value: 0.7567, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: stream, metric: utacc, value: 0.7489, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: stream, metric: wacc, value: 0.6806, tolerance: 0.02 }
