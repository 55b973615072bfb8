# Measured by this tool on subjects 1 to 16 of eegmmidb. These are no published numbers.
extends: ../offline-transfer.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1-16] }

expect:
  - { method: "CSP-LDA", metric: "accuracy", value: 0.5299, tolerance: 0.002 }
  - { method: "CSP-CLDA", metric: "accuracy", value: 0.5308, tolerance: 0.002 }
  - { method: "CSP-wAR", metric: "accuracy", value: 0.5380, tolerance: 0.002 }
  - { method: "CCSP-LDA", metric: "accuracy", value: 0.5858, tolerance: 0.002 }
  - { method: "CCSP-CLDA", metric: "accuracy", value: 0.5781, tolerance: 0.002 }
  - { method: "CCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5792, tolerance: 0.002 }
  - { method: "CCSP-wAR", metric: "accuracy", value: 0.6049, tolerance: 0.002 }
  - { method: "CCSP-wAR", metric: "accuracy", labelled: [0], value: 0.5903, tolerance: 0.002 }
  - { method: "RCSP-LDA", metric: "accuracy", value: 0.5674, tolerance: 0.002 }
  - { method: "RCSP-CLDA", metric: "accuracy", value: 0.5579, tolerance: 0.002 }
  - { method: "RCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.5903, tolerance: 0.002 }
  - { method: "RCSP-wAR", metric: "accuracy", value: 0.5889, tolerance: 0.002 }
  - { method: "RCSP-wAR", metric: "accuracy", labelled: [0], value: 0.5944, tolerance: 0.002 }
  - { method: "EA-CSP-LDA", metric: "accuracy", value: 0.5289, tolerance: 0.002 }
  - { method: "EA-CSP-CLDA", metric: "accuracy", value: 0.5632, tolerance: 0.002 }
  - { method: "EA-CSP-wAR", metric: "accuracy", value: 0.5639, tolerance: 0.002 }
  - { method: "EA-CCSP-LDA", metric: "accuracy", value: 0.6051, tolerance: 0.002 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", value: 0.6720, tolerance: 0.002 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.6681, tolerance: 0.002 }
  - { method: "EA-CCSP-wAR", metric: "accuracy", value: 0.6750, tolerance: 0.002 }
  - { method: "EA-CCSP-wAR", metric: "accuracy", labelled: [0], value: 0.6667, tolerance: 0.002 }
  - { method: "EA-RCSP-LDA", metric: "accuracy", value: 0.6003, tolerance: 0.002 }
  - { method: "EA-RCSP-CLDA", metric: "accuracy", value: 0.6530, tolerance: 0.002 }
  - { method: "EA-RCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.6681, tolerance: 0.002 }
  - { method: "EA-RCSP-wAR", metric: "accuracy", value: 0.6557, tolerance: 0.002 }
  - { method: "EA-RCSP-wAR", metric: "accuracy", labelled: [0], value: 0.6667, tolerance: 0.002 }
  - { method: "PS-CSP-LDA", metric: "accuracy", value: 0.5293, tolerance: 0.002 }
  - { method: "PS-CSP-CLDA", metric: "accuracy", value: 0.5643, tolerance: 0.002 }
  - { method: "PS-CSP-wAR", metric: "accuracy", value: 0.5657, tolerance: 0.002 }
  - { method: "PS-CCSP-LDA", metric: "accuracy", value: 0.5723, tolerance: 0.002 }
  - { method: "PS-CCSP-CLDA", metric: "accuracy", value: 0.6239, tolerance: 0.002 }
  - { method: "PS-CCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.6347, tolerance: 0.002 }
  - { method: "PS-CCSP-wAR", metric: "accuracy", value: 0.6204, tolerance: 0.002 }
  - { method: "PS-CCSP-wAR", metric: "accuracy", labelled: [0], value: 0.6194, tolerance: 0.002 }
  - { method: "PS-RCSP-LDA", metric: "accuracy", value: 0.5903, tolerance: 0.002 }
  - { method: "PS-RCSP-CLDA", metric: "accuracy", value: 0.6246, tolerance: 0.002 }
  - { method: "PS-RCSP-CLDA", metric: "accuracy", labelled: [0], value: 0.6278, tolerance: 0.002 }
  - { method: "PS-RCSP-wAR", metric: "accuracy", value: 0.6261, tolerance: 0.002 }
  - { method: "PS-RCSP-wAR", metric: "accuracy", labelled: [0], value: 0.6222, tolerance: 0.002 }
