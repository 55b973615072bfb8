# Coadaptive training after Cunha et al. (2021), replayed on recordings of imagery against rest. On eegmmidb these are runs
# 4, 8 and 12, and the decoder is frozen after the second.
name: coadaptive
description: A decoder that relearns from feedback while it is used, and what freezing it costs, after Cunha et al.
seed: 0

ingest:
  path: data/eegmmidb
  classes: [rest, imagery]

feature:
  power:
    channels: [C3, Cz, C4]
    bands: [{ low: 10, high: 13 }, { low: 16, high: 24 }, { low: 24, high: 32 }]

adapt:
  access: feedback
  schedule: [Coadaptive, Fixed, AlwaysAdaptive, WarmStart]
  coadaptive: { decoder: LwLDA, calibration: 10, every: 10, memory: 80 }

evaluate:
  baseline: Coadaptive
  test: wilcoxon
