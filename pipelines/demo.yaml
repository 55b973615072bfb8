# The offline study on a simulated cohort: it needs no data and no server, and its accuracies say nothing about people.
extends: offline-transfer.yaml
name: demo
description: The 27 offline algorithms of Wu et al. on simulated recordings.

ingest:
  path: null
  simulate: { subjects: 9 }
