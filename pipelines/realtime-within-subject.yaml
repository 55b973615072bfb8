# Models trained on the user's own first runs and tested on the last: appendix A.2 of Wimpff et al.
extends: realtime.yaml
name: realtime-within-subject
description: BaseNet and RiemannMDM within a subject, by the amount of training data, after Wimpff et al.

methods:
  - { replay: { decoder: [RiemannMDM, BaseNet], runs: 1 }, train.split: within-subject, adapt.runs: [1, 2] }

evaluate:
  baseline: RiemannMDM[within-subject][runs=1]
  alternative: two-sided
