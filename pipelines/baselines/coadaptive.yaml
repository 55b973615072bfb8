# Measured by this tool on subjects 1 to 16 of eegmmidb. These are no published numbers.
extends: ../coadaptive.yaml
tracking: { experiment: nightly }
ingest: { subjects: [1-16] }

expect:
  - { method: "Coadaptive", metric: "sample_accuracy", value: 0.5599, tolerance: 0.002 }
  - { method: "Fixed", metric: "sample_accuracy", value: 0.5374, tolerance: 0.002 }
  - { method: "AlwaysAdaptive", metric: "sample_accuracy", value: 0.5604, tolerance: 0.002 }
  - { method: "WarmStart", metric: "sample_accuracy", value: 0.5506, tolerance: 0.002 }
