# The lower half of table 1 of Wimpff et al. (2024), on Lee2019. It has not been run on those recordings.
extends: wimpff-table-3.yaml
name: wimpff-table-1-lee2019
description: BaseNet and RiemannMDM within each subject of Lee2019.

methods:
  - { replay.decoder: [RiemannMDM, BaseNet], train.split: within-subject }

evaluate:
  baseline: BaseNet[within-subject]
  electrodes: false

# The values are the paper's, and the tolerances are not.
expect:
  - { method: "RiemannMDM[within-subject]", metric: tacc, value: 0.6246, tolerance: 0.03 }
  - { method: "RiemannMDM[within-subject]", metric: utacc, value: 0.6209, tolerance: 0.03 }
  - { method: "RiemannMDM[within-subject]", metric: wacc, value: 0.6052, tolerance: 0.03 }
  - { method: "BaseNet[within-subject]", metric: tacc, value: 0.6040, tolerance: 0.03 }
  - { method: "BaseNet[within-subject]", metric: utacc, value: 0.5953, tolerance: 0.03 }
  - { method: "BaseNet[within-subject]", metric: wacc, value: 0.5860, tolerance: 0.03 }
