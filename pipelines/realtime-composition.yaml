# Whether a source model gains more from further subjects or from further runs: section 3.2.1 of Wimpff et al.
extends: realtime.yaml
name: realtime-composition
description: BaseNet without adaptation, trained on random source subjects and their first runs, after Wimpff et al.

methods:
  - { adapt.access: none, train: { subjects: [2, 4, 8], runs: [1, 2] } }

evaluate:
  baseline: null
  electrodes: false
