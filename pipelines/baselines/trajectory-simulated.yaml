# Measured by this tool on a small simulated cohort.
extends: ../trajectory.yaml
name: trajectory-simulated
tracking: { experiment: nightly }
ingest: { simulate: { subjects: 3 } }
align: { method: none }
evaluate: { shuffles: 0 }

expect:
  - { method: "Sensor-Gen", metric: "r", value: 0.0152, tolerance: 0.005 }
  - { method: "Sensor-GenC", metric: "r", value: 0.1085, tolerance: 0.005 }
  - { method: "Sensor-Ind", metric: "r", value: 0.1799, tolerance: 0.005 }
  - { method: "Sensor-IndC", metric: "r", value: 0.1475, tolerance: 0.005 }
  - { method: "Source-Gen", metric: "r", value: 0.0164, tolerance: 0.005 }
  - { method: "Source-GenC", metric: "r", value: 0.1139, tolerance: 0.005 }
  - { method: "Source-Ind", metric: "r", value: 0.1813, tolerance: 0.005 }
  - { method: "Source-IndC", metric: "r", value: 0.1626, tolerance: 0.005 }
