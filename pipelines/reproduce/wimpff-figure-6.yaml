# Figure 6 of Wimpff et al. (2024), on Lee2019. It has not been run on those recordings.
# The paper's text gives neither the grid nor the accuracies, so the grid is this project's and nothing is expected.
extends: wimpff-table-3.yaml
name: wimpff-figure-6
description: BaseNet without adaptation on Lee2019, by the number of source subjects and of their runs.

methods:
  - { adapt.access: none, train: { subjects: [13, 26, 52], runs: [1, 2] } }

evaluate:
  baseline: null
  electrodes: false

expect: null
