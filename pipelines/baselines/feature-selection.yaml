# Measured by this tool on subjects 1 to 16 of eegmmidb. These are no published numbers.
extends: ../feature-selection.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1-16] }
adapt: { repeats: 3 }

expect:
  - { method: "CSP6-LDA", metric: "accuracy", value: 0.5231, tolerance: 0.002 }
  - { method: "CSP6-wAR", metric: "accuracy", value: 0.5358, tolerance: 0.002 }
  - { method: "RCSP6-LDA", metric: "accuracy", value: 0.5669, tolerance: 0.002 }
  - { method: "RCSP6-wAR", metric: "accuracy", value: 0.5918, tolerance: 0.002 }
  - { method: "EA-CSP6-LDA", metric: "accuracy", value: 0.5222, tolerance: 0.002 }
  - { method: "EA-CSP6-wAR", metric: "accuracy", value: 0.5637, tolerance: 0.002 }
  - { method: "EA-RCSP6-LDA", metric: "accuracy", value: 0.6010, tolerance: 0.002 }
  - { method: "EA-RCSP6-wAR", metric: "accuracy", value: 0.6615, tolerance: 0.002 }
  - { method: "CSP20-ReliefF6-LDA", metric: "accuracy", value: 0.5168, tolerance: 0.002 }
  - { method: "CSP20-CReliefF6-LDA", metric: "accuracy", value: 0.5095, tolerance: 0.002 }
  - { method: "CSP20-ReliefF6-wAR", metric: "accuracy", value: 0.5320, tolerance: 0.002 }
  - { method: "CSP20-CReliefF6-wAR", metric: "accuracy", value: 0.5319, tolerance: 0.002 }
  - { method: "RCSP20-ReliefF6-LDA", metric: "accuracy", value: 0.5508, tolerance: 0.002 }
  - { method: "RCSP20-CReliefF6-LDA", metric: "accuracy", value: 0.5545, tolerance: 0.002 }
  - { method: "RCSP20-ReliefF6-wAR", metric: "accuracy", value: 0.5421, tolerance: 0.002 }
  - { method: "RCSP20-CReliefF6-wAR", metric: "accuracy", value: 0.5820, tolerance: 0.002 }
  - { method: "EA-CSP20-ReliefF6-LDA", metric: "accuracy", value: 0.5171, tolerance: 0.002 }
  - { method: "EA-CSP20-CReliefF6-LDA", metric: "accuracy", value: 0.5139, tolerance: 0.002 }
  - { method: "EA-CSP20-ReliefF6-wAR", metric: "accuracy", value: 0.5599, tolerance: 0.002 }
  - { method: "EA-CSP20-CReliefF6-wAR", metric: "accuracy", value: 0.5502, tolerance: 0.002 }
  - { method: "EA-RCSP20-ReliefF6-LDA", metric: "accuracy", value: 0.5537, tolerance: 0.002 }
  - { method: "EA-RCSP20-CReliefF6-LDA", metric: "accuracy", value: 0.5943, tolerance: 0.002 }
  - { method: "EA-RCSP20-ReliefF6-wAR", metric: "accuracy", value: 0.5836, tolerance: 0.002 }
  - { method: "EA-RCSP20-CReliefF6-wAR", metric: "accuracy", value: 0.6367, tolerance: 0.002 }
