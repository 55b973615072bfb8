# Measured by this tool on subjects 1 to 16 of eegmmidb. These are no published numbers.
extends: ../online-transfer.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1-16] }
adapt: { repeats: 10 }

expect:
  - { method: "CSP-LDA", metric: "accuracy", value: 0.5650, tolerance: 0.002 }
  - { method: "CSP-CLDA", metric: "accuracy", value: 0.5583, tolerance: 0.002 }
  - { method: "CSP-OwAR", metric: "accuracy", value: 0.5670, tolerance: 0.002 }
  - { method: "CCSP-LDA", metric: "accuracy", value: 0.5768, tolerance: 0.002 }
  - { method: "CCSP-CLDA", metric: "accuracy", value: 0.6050, tolerance: 0.002 }
  - { method: "CCSP-OwAR", metric: "accuracy", value: 0.6158, tolerance: 0.002 }
  - { method: "RCSP-LDA", metric: "accuracy", value: 0.5751, tolerance: 0.002 }
  - { method: "RCSP-CLDA", metric: "accuracy", value: 0.5879, tolerance: 0.002 }
  - { method: "RCSP-OwAR", metric: "accuracy", value: 0.5983, tolerance: 0.002 }
  - { method: "EA-CSP-LDA", metric: "accuracy", value: 0.5630, tolerance: 0.002 }
  - { method: "EA-CSP-CLDA", metric: "accuracy", value: 0.5854, tolerance: 0.002 }
  - { method: "EA-CSP-OwAR", metric: "accuracy", value: 0.5859, tolerance: 0.002 }
  - { method: "EA-CCSP-LDA", metric: "accuracy", value: 0.6075, tolerance: 0.002 }
  - { method: "EA-CCSP-CLDA", metric: "accuracy", value: 0.6544, tolerance: 0.002 }
  - { method: "EA-CCSP-OwAR", metric: "accuracy", value: 0.6542, tolerance: 0.002 }
  - { method: "EA-RCSP-LDA", metric: "accuracy", value: 0.6116, tolerance: 0.002 }
  - { method: "EA-RCSP-CLDA", metric: "accuracy", value: 0.6664, tolerance: 0.002 }
  - { method: "EA-RCSP-OwAR", metric: "accuracy", value: 0.6680, tolerance: 0.002 }
  - { method: "PS-CSP-LDA", metric: "accuracy", value: 0.5637, tolerance: 0.002 }
  - { method: "PS-CSP-CLDA", metric: "accuracy", value: 0.5887, tolerance: 0.002 }
  - { method: "PS-CSP-OwAR", metric: "accuracy", value: 0.5879, tolerance: 0.002 }
  - { method: "PS-CCSP-LDA", metric: "accuracy", value: 0.5791, tolerance: 0.002 }
  - { method: "PS-CCSP-CLDA", metric: "accuracy", value: 0.6059, tolerance: 0.002 }
  - { method: "PS-CCSP-OwAR", metric: "accuracy", value: 0.6050, tolerance: 0.002 }
  - { method: "PS-RCSP-LDA", metric: "accuracy", value: 0.5968, tolerance: 0.002 }
  - { method: "PS-RCSP-CLDA", metric: "accuracy", value: 0.6452, tolerance: 0.002 }
  - { method: "PS-RCSP-OwAR", metric: "accuracy", value: 0.6450, tolerance: 0.002 }
