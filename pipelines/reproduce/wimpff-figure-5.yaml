# Figure 5 of Wimpff et al. (2024), on Dreyer2023. It has not been run on those recordings.
# The paper's text gives neither the grid nor the accuracies, so the grid is this project's and nothing is expected.
extends: wimpff-table-2.yaml
name: wimpff-figure-5
description: BaseNet without adaptation on Dreyer2023, by the number of source subjects and of their runs.

methods:
  - { adapt.access: none, train: { subjects: [13, 26, 39, 78], runs: [1, 2, 4, 6] } }

evaluate:
  baseline: null
  electrodes: false

expect: null
