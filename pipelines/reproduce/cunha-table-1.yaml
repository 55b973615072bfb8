# Table 1 of Cunha et al. (2021), and the conventional calibration of their section III-A: 20 users, 5 runs, 15 channels at
# 512 Hz. It has not been run on their recordings, for which the paper gives no address. The names of the files and events
# are placeholders. See docs/coadaptive.md.
extends: ../coadaptive.yaml
name: cunha-table-1
description: Online performance in coadaptive training, on the recordings of Cunha et al.

ingest:
  path: data/cunha-2021
  pattern: "{subject}/run{run}.*" # placeholder
  events: { rest: rest, ghost: imagery } # placeholders

preprocess:
  channels: [FC3, FCC1h, FCC2h, FC4, C5, C3, C1, Cz, C2, C4, C6, CCP1h, CCP2h, CP3, CP4]

adapt:
  schedule: [Coadaptive, Fixed, Conventional]
  coadaptive: { freeze-after: 3 }

# The raw signal of S10 was lost, so a replay has 19 of these 20 users. Conventional is scored on runs 4 and 5 alone.
expect:
  - { method: Coadaptive, metric: sample_accuracy, value: 0.608, tolerance: 0.015 }
  - { method: Coadaptive, metric: trial_accuracy, value: 0.684, tolerance: 0.03 }
  - { method: Coadaptive, metric: hits, value: 0.733, tolerance: 0.05 }
  - { method: Coadaptive, metric: stars, value: 132.4, tolerance: 15 }
  - { method: Conventional, metric: sample_accuracy, value: 0.614, tolerance: 0.015 }
