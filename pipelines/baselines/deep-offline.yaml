# Measured by this tool on four subjects of eegmmidb, after a training too short to judge a method by.
extends: ../deep-offline.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1, 2, 7, 15] }
preprocess: { channels: [FC3, FC4, C5, C3, C1, Cz, C2, C4, C6, CP3, CP4] }
train: { epochs: 20 }

expect:
  - { method: "EEGNet", metric: "accuracy", value: 0.5000, tolerance: 0.012 }
  - { method: "EA-EEGNet", metric: "accuracy", value: 0.4667, tolerance: 0.012 }
  - { method: "ShallowCNN", metric: "accuracy", value: 0.6111, tolerance: 0.012 }
  - { method: "EA-ShallowCNN", metric: "accuracy", value: 0.7722, tolerance: 0.012 }
  - { method: "MCC", metric: "accuracy", value: 0.5278, tolerance: 0.012 }
