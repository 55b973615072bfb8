# Measured by this tool on subjects 1 to 6 of eegmmidb. These are no published numbers.
extends: ../riemannian.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1-6] }
adapt: { repeats: 1 }

expect:
  - { method: "CCSP-CLDA", metric: "accuracy", value: 0.5400, tolerance: 0.007 }
  - { method: "CCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5259, tolerance: 0.007 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", value: 0.5800, tolerance: 0.007 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5519, tolerance: 0.007 }
  - { method: "MDM", metric: "accuracy", value: 0.4600, tolerance: 0.007 }
  - { method: "MDM", metric: "accuracy", labelled: [0], value: 0.4963, tolerance: 0.007 }
  - { method: "PS-MDM", metric: "accuracy", value: 0.4600, tolerance: 0.007 }
  - { method: "PS-MDM", metric: "accuracy", labelled: [0], value: 0.5185, tolerance: 0.007 }
  - { method: "PS-TS-LR", metric: "accuracy", value: 0.5333, tolerance: 0.007 }
  - { method: "PS-TS-LR", metric: "accuracy", labelled: [0], value: 0.5333, tolerance: 0.007 }
  - { method: "LW-PS-TS-LR", metric: "accuracy", value: 0.4867, tolerance: 0.007 }
  - { method: "LW-PS-TS-LR", metric: "accuracy", labelled: [0], value: 0.5370, tolerance: 0.007 }
  - { method: "OAS-PS-TS-LR", metric: "accuracy", value: 0.5333, tolerance: 0.007 }
  - { method: "OAS-PS-TS-LR", metric: "accuracy", labelled: [0], value: 0.5370, tolerance: 0.007 }
  - { method: "PS-RPA-MDM", metric: "accuracy", value: 0.4667, tolerance: 0.007 }
  - { method: "EA-MEKT-sLDA", metric: "accuracy", value: 0.5933, tolerance: 0.007 }
  - { method: "EA-MEKT-sLDA", metric: "accuracy", labelled: [0], value: 0.5148, tolerance: 0.007 }
  - { method: "PS-MEKT-sLDA", metric: "accuracy", value: 0.5800, tolerance: 0.007 }
  - { method: "PS-MEKT-sLDA", metric: "accuracy", labelled: [0], value: 0.5000, tolerance: 0.007 }
  - { method: "EA-FBCCSP-MI6-CLDA", metric: "accuracy", value: 0.6000, tolerance: 0.007 }
  - { method: "EA-FBCCSP-MI6-CLDA", metric: "accuracy", labelled: [0], value: 0.5889, tolerance: 0.007 }
