# Measured by this tool on subjects 1 to 16 of eegmmidb. These are no published numbers.
extends: ../cross-session.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1-16] }
adapt: { repeats: 10 }

expect:
  - { method: "CSP-LDA", metric: "accuracy", value: 0.5195, tolerance: 0.002 }
  - { method: "EA-CSP-LDA", metric: "accuracy", value: 0.5187, tolerance: 0.002 }
  - { method: "CSP-CLDA", metric: "accuracy", value: 0.5498, tolerance: 0.002 }
  - { method: "EA-CSP-CLDA", metric: "accuracy", value: 0.5653, tolerance: 0.002 }
  - { method: "CSP-wAR", metric: "accuracy", value: 0.5529, tolerance: 0.002 }
  - { method: "EA-CSP-wAR", metric: "accuracy", value: 0.5609, tolerance: 0.002 }
  - { method: "CCSP-LDA", metric: "accuracy", value: 0.5899, tolerance: 0.002 }
  - { method: "EA-CCSP-LDA", metric: "accuracy", value: 0.5832, tolerance: 0.002 }
  - { method: "CCSP-CLDA", metric: "accuracy", value: 0.5905, tolerance: 0.002 }
  - { method: "CCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5854, tolerance: 0.002 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", value: 0.6106, tolerance: 0.002 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5938, tolerance: 0.002 }
  - { method: "CCSP-wAR", metric: "accuracy", value: 0.6181, tolerance: 0.002 }
  - { method: "CCSP-wAR", metric: "accuracy", labelled: [0], value: 0.5938, tolerance: 0.002 }
  - { method: "EA-CCSP-wAR", metric: "accuracy", value: 0.6264, tolerance: 0.002 }
  - { method: "EA-CCSP-wAR", metric: "accuracy", labelled: [0], value: 0.6104, tolerance: 0.002 }
  - { method: "RCSP-LDA", metric: "accuracy", value: 0.5451, tolerance: 0.002 }
  - { method: "EA-RCSP-LDA", metric: "accuracy", value: 0.5358, tolerance: 0.002 }
  - { method: "RCSP-CLDA", metric: "accuracy", value: 0.5662, tolerance: 0.002 }
  - { method: "RCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5792, tolerance: 0.002 }
  - { method: "EA-RCSP-CLDA", metric: "accuracy", value: 0.5866, tolerance: 0.002 }
  - { method: "EA-RCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5938, tolerance: 0.002 }
  - { method: "RCSP-wAR", metric: "accuracy", value: 0.5800, tolerance: 0.002 }
  - { method: "RCSP-wAR", metric: "accuracy", labelled: [0], value: 0.6021, tolerance: 0.002 }
  - { method: "EA-RCSP-wAR", metric: "accuracy", value: 0.5816, tolerance: 0.002 }
  - { method: "EA-RCSP-wAR", metric: "accuracy", labelled: [0], value: 0.6104, tolerance: 0.002 }
