# Measured by this tool on subjects 1 to 16 of eegmmidb. These are no published numbers.
extends: ../online-transfer.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1-16] }
adapt: { repeats: 3 }

expect:
  - { method: "CSP-LDA", metric: "accuracy", value: 0.5633, tolerance: 0.002 }
  - { method: "CSP-CLDA", metric: "accuracy", value: 0.5550, tolerance: 0.002 }
  - { method: "CSP-OwAR", metric: "accuracy", value: 0.5632, tolerance: 0.002 }
  - { method: "CCSP-LDA", metric: "accuracy", value: 0.5766, tolerance: 0.002 }
  - { method: "CCSP-CLDA", metric: "accuracy", value: 0.6074, tolerance: 0.002 }
  - { method: "CCSP-OwAR", metric: "accuracy", value: 0.6138, tolerance: 0.002 }
  - { method: "RCSP-LDA", metric: "accuracy", value: 0.5706, tolerance: 0.002 }
  - { method: "RCSP-CLDA", metric: "accuracy", value: 0.5742, tolerance: 0.002 }
  - { method: "RCSP-OwAR", metric: "accuracy", value: 0.5884, tolerance: 0.002 }
  - { method: "EA-CSP-LDA", metric: "accuracy", value: 0.5592, tolerance: 0.002 }
  - { method: "EA-CSP-CLDA", metric: "accuracy", value: 0.5824, tolerance: 0.002 }
  - { method: "EA-CSP-OwAR", metric: "accuracy", value: 0.5866, tolerance: 0.002 }
  - { method: "EA-CCSP-LDA", metric: "accuracy", value: 0.5984, tolerance: 0.002 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", value: 0.6467, tolerance: 0.002 }
  - { method: "EA-CCSP-OwAR", metric: "accuracy", value: 0.6464, tolerance: 0.002 }
  - { method: "EA-RCSP-LDA", metric: "accuracy", value: 0.6144, tolerance: 0.002 }
  - { method: "EA-RCSP-CLDA", metric: "accuracy", value: 0.6596, tolerance: 0.002 }
  - { method: "EA-RCSP-OwAR", metric: "accuracy", value: 0.6601, tolerance: 0.002 }
  - { method: "PS-CSP-LDA", metric: "accuracy", value: 0.5596, tolerance: 0.002 }
  - { method: "PS-CSP-CLDA", metric: "accuracy", value: 0.5918, tolerance: 0.002 }
  - { method: "PS-CSP-OwAR", metric: "accuracy", value: 0.5915, tolerance: 0.002 }
  - { method: "PS-CCSP-LDA", metric: "accuracy", value: 0.5773, tolerance: 0.002 }
  - { method: "PS-CCSP-CLDA", metric: "accuracy", value: 0.6004, tolerance: 0.002 }
  - { method: "PS-CCSP-OwAR", metric: "accuracy", value: 0.6000, tolerance: 0.002 }
  - { method: "PS-RCSP-LDA", metric: "accuracy", value: 0.5890, tolerance: 0.002 }
  - { method: "PS-RCSP-CLDA", metric: "accuracy", value: 0.6429, tolerance: 0.002 }
  - { method: "PS-RCSP-OwAR", metric: "accuracy", value: 0.6412, tolerance: 0.002 }
