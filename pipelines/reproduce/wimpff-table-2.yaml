# Table 2 of Wimpff et al. (2024), on Dreyer2023. It has not been run on those recordings.
# Runs 1 and 2 train and calibrate, and runs 3 to 6 are the stream, as the dataset's layout marks them.
extends: ../realtime.yaml
name: wimpff-table-2
description: BaseNet and RiemannMDM across the subjects of Dreyer2023, under each kind of adaptation.

ingest:
  path: data/dreyer2023
  exclude: [A4, A9, A17, A29, A41, A59, B78, B79]

# The paper's filter looks ahead, so the results are marked as non-causal.
preprocess:
  band: { low: 5, high: 35 }
  filter: { kind: auto-fir, order: null, phase: zero-phase }
  window: { start: 0.25, end: 5 }

train:
  repeats: 5

methods:
  - { adapt.access: none }
  - { replay.decoder: RiemannMDM, adapt.access: [labelled, unlabelled, stream] }
  - { align.method: [none, EA, RA], adapt: { access: labelled, method: fine-tune, learning-rate: 0.001 } }
  - { align.method: [none, EA, RA], adapt: { access: [unlabelled, stream], method: [none, AdaBN] } }

evaluate:
  baseline: [RiemannMDM, RiemannMDM+PAR, RiemannMDM+GR]

# The values are the paper's, and the tolerances are not.
expect:
  - { method: BaseNet, access: none, metric: tacc, value: 0.6830, tolerance: 0.02 }
  - { method: BaseNet, access: none, metric: utacc, value: 0.6771, tolerance: 0.02 }
  - { method: BaseNet, access: none, metric: wacc, value: 0.6268, tolerance: 0.02 }
  - { method: RiemannMDM+PAR, access: labelled, metric: tacc, value: 0.6735, tolerance: 0.02 }
  - { method: RiemannMDM+PAR, access: labelled, metric: utacc, value: 0.6677, tolerance: 0.02 }
  - { method: RiemannMDM+PAR, access: labelled, metric: wacc, value: 0.6299, tolerance: 0.02 }
  - { method: BaseNet, access: labelled, metric: tacc, value: 0.7081, tolerance: 0.02 }
  - { method: BaseNet, access: labelled, metric: utacc, value: 0.7003, tolerance: 0.02 }
  - { method: BaseNet, access: labelled, metric: wacc, value: 0.6407, tolerance: 0.02 }
  - { method: BaseNet+EA, access: labelled, metric: tacc, value: 0.7254, tolerance: 0.02 }
  - { method: BaseNet+EA, access: labelled, metric: utacc, value: 0.7193, tolerance: 0.02 }
  - { method: BaseNet+EA, access: labelled, metric: wacc, value: 0.6614, tolerance: 0.02 }
  - { method: BaseNet+RA, access: labelled, metric: tacc, value: 0.7264, tolerance: 0.02 }
  - { method: BaseNet+RA, access: labelled, metric: utacc, value: 0.7209, tolerance: 0.02 }
  - { method: BaseNet+RA, access: labelled, metric: wacc, value: 0.6614, tolerance: 0.02 }
  - { method: RiemannMDM, access: unlabelled, metric: tacc, value: 0.6737, tolerance: 0.02 }
  - { method: RiemannMDM, access: unlabelled, metric: utacc, value: 0.6674, tolerance: 0.02 }
  - { method: RiemannMDM, access: unlabelled, metric: wacc, value: 0.6297, tolerance: 0.02 }
  - { method: BaseNet+EA, access: unlabelled, metric: tacc, value: 0.7000, tolerance: 0.02 }
  - { method: BaseNet+EA, access: unlabelled, metric: utacc, value: 0.6959, tolerance: 0.02 }
  - { method: BaseNet+EA, access: unlabelled, metric: wacc, value: 0.6377, tolerance: 0.02 }
  - { method: BaseNet+RA, access: unlabelled, metric: tacc, value: 0.7009, tolerance: 0.02 }
  - { method: BaseNet+RA, access: unlabelled, metric: utacc, value: 0.6961, tolerance: 0.02 }
  - { method: BaseNet+RA, access: unlabelled, metric: wacc, value: 0.6391, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: unlabelled, metric: tacc, value: 0.6965, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: unlabelled, metric: utacc, value: 0.6905, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: unlabelled, metric: wacc, value: 0.6302, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: unlabelled, metric: tacc, value: 0.7045, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: unlabelled, metric: utacc, value: 0.6986, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: unlabelled, metric: wacc, value: 0.6372, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: unlabelled, metric: tacc, value: 0.7044, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: unlabelled, metric: utacc, value: 0.6976, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: unlabelled, metric: wacc, value: 0.6378, tolerance: 0.02 }
  - { method: RiemannMDM+GR, access: stream, metric: tacc, value: 0.6931, tolerance: 0.02 }
  - { method: RiemannMDM+GR, access: stream, metric: utacc, value: 0.6858, tolerance: 0.02 }
  - { method: RiemannMDM+GR, access: stream, metric: wacc, value: 0.6348, tolerance: 0.02 }
  - { method: BaseNet+EA, access: stream, metric: tacc, value: 0.7074, tolerance: 0.02 }
  - { method: BaseNet+EA, access: stream, metric: utacc, value: 0.7023, tolerance: 0.02 }
  - { method: BaseNet+EA, access: stream, metric: wacc, value: 0.6400, tolerance: 0.02 }
  - { method: BaseNet+RA, access: stream, metric: tacc, value: 0.7094, tolerance: 0.02 }
  - { method: BaseNet+RA, access: stream, metric: utacc, value: 0.7036, tolerance: 0.02 }
  - { method: BaseNet+RA, access: stream, metric: wacc, value: 0.6415, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: stream, metric: tacc, value: 0.7016, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: stream, metric: utacc, value: 0.6913, tolerance: 0.02 }
  - { method: BaseNet+AdaBN, access: stream, metric: wacc, value: 0.6269, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: stream, metric: tacc, value: 0.7122, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: stream, metric: utacc, value: 0.7033, tolerance: 0.02 }
  - { method: BaseNet+EA+AdaBN, access: stream, metric: wacc, value: 0.6345, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: stream, metric: tacc, value: 0.7121, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: stream, metric: utacc, value: 0.7039, tolerance: 0.02 }
  - { method: BaseNet+RA+AdaBN, access: stream, metric: wacc, value: 0.6348, tolerance: 0.02 }
