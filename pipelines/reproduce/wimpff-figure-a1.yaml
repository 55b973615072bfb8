# Figure A1 of Wimpff et al. (2024), on Dreyer2023. It has not been run on those recordings.
# The paper's text gives no accuracies, so nothing is expected.
extends: wimpff-table-1.yaml
name: wimpff-figure-a1
description: BaseNet and RiemannMDM within each subject of Dreyer2023, trained on the first runs and tested on the sixth.

methods:
  - { replay: { decoder: [RiemannMDM, BaseNet], runs: 1 }, train.split: within-subject, adapt.runs: [1, 2, 3, 4, 5] }

evaluate:
  baseline: RiemannMDM[within-subject][runs=1]
  alternative: two-sided

expect: null
