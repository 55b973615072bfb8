# Riemannian and filter-bank methods beside the best CSP pipeline, with no labels of the new user and with 20.
extends: offline-transfer.yaml
name: riemannian
description: Cross-subject transfer with MDM, tangent space, Procrustes analysis, MEKT and filter-bank CSP.
adapt:
  labelled: [0, 20]
  repeats: 3
methods:
  - { align.method: [none, EA], train: { spatial: CCSP, classifier: CLDA } }
  - { align.method: [none, PS], train: { spatial: none, classifier: MDM } }
  - { align.method: PS, feature.shrinkage: [none, LW, OAS], train: { spatial: TS, classifier: LR } }
  - { align.method: PS, train: { spatial: RPA, classifier: MDM } }
  - { align.method: [EA, PS], train: { spatial: MEKT, classifier: sLDA } }
  - { align.method: EA, feature.kind: filter-bank, train: { spatial: CCSP, selection: MI, classifier: CLDA } }
evaluate:
  baseline: EA-CCSP-CLDA
