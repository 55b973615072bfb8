# Measured by this tool on simulated users.
extends: ../coadaptive-simulated.yaml
tracking: { experiment: nightly }
ingest: { closed-loop: { users: 3, runs: 3, trials: 20 } }

expect:
  - { method: "Coadaptive", metric: "sample_accuracy", value: 0.6689, tolerance: 0.005 }
  - { method: "Fixed", metric: "sample_accuracy", value: 0.6430, tolerance: 0.005 }
  - { method: "AlwaysAdaptive", metric: "sample_accuracy", value: 0.6720, tolerance: 0.005 }
  - { method: "WarmStart", metric: "sample_accuracy", value: 0.6665, tolerance: 0.005 }
