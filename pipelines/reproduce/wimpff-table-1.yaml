# The upper half of table 1 of Wimpff et al. (2024), on Dreyer2023. It has not been run on those recordings.
extends: wimpff-table-2.yaml
name: wimpff-table-1
description: BaseNet and RiemannMDM within each subject of Dreyer2023.

methods:
  - { replay.decoder: [RiemannMDM, BaseNet], train.split: within-subject }

evaluate:
  baseline: BaseNet[within-subject]
  electrodes: false

# The values are the paper's, and the tolerances are not.
expect:
  - { method: "RiemannMDM[within-subject]", metric: tacc, value: 0.6310, tolerance: 0.03 }
  - { method: "RiemannMDM[within-subject]", metric: utacc, value: 0.6257, tolerance: 0.03 }
  - { method: "RiemannMDM[within-subject]", metric: wacc, value: 0.6003, tolerance: 0.03 }
  - { method: "BaseNet[within-subject]", metric: tacc, value: 0.5796, tolerance: 0.03 }
  - { method: "BaseNet[within-subject]", metric: utacc, value: 0.5749, tolerance: 0.03 }
  - { method: "BaseNet[within-subject]", metric: wacc, value: 0.5614, tolerance: 0.03 }
