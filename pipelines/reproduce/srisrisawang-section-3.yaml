# Sections 3.2 and 3.3 of Srisrisawang and Müller-Putz (2023), on the recordings of Pulferer et al. (2022), BNCI 2025-002.
# It has not been run on them. The names of their variables and the codes of their eye runs are not published, so those
# marked below are placeholders: `bci-pipeline inspect FILE` lists what a file holds. See docs/trajectory.md.
extends: ../trajectory-full.yaml
name: srisrisawang-section-3
description: The four strategies in sensor and source space, on the Graz pursuit recordings.

ingest:
  path: data/bnci2025-002
  simulate: null
  pattern: "{subject}_ses{session}_perc{run}.mat"
  rate: 200
  variables:
    signal: EEG # placeholder
    markers: MARKERS
    extra: [target] # placeholder: samples × 2, which gives the channels target1 and target2
  channel-names: [
    AF7, AF3, AFz, AF4, AF8, F7, F5, F3, F1, Fz, F2, F4, F6, F8, FT7, FC5, FC3, FC1, FCz, FC2, FC4, FC6, FT8,
    T7, C5, C3, C1, Cz, C2, C4, C6, T8, TP7, CP5, CP3, CP1, CPz, CP2, CP4, CP6, TP8, P7, P5, P3, P1, Pz, P2, P4, P6, P8,
    PO7, PO3, POz, PO4, PO8, O1, Oz, O2, PPO1h, PPO2h, VEOG1, VEOG2, HEOG1, HEOG2,
    ]
  events: { 1000: pursuit }
  keep: null

preprocess:
  clean:
    events: { rest: eye_rest, horizontal: eye_horizontal, vertical: eye_vertical, blink: eye_blink } # placeholders
  blocks: { 0%: 0, 50%: 50, 100%: 100 }

align:
  method: none

feature:
  head: data/icbm152 # an export of the template: see docs/trajectory.md

adapt:
  block: 0%

# The paper gives medians over all subjects and blocks, as "around" these values and for both spaces alike. Each entry
# here is the mean over subjects of each subject's median.
expect:
  - { method: Sensor-Gen, metric: median-abs-r/position, value: 0.07, tolerance: 0.04 }
  - { method: Sensor-Gen, metric: median-abs-r/velocity, value: 0.07, tolerance: 0.04 }
  - { method: Sensor-Gen, metric: median-abs-r/nonlinear, value: 0.03, tolerance: 0.03 }
  - { method: Sensor-Gen, metric: median-snr/position, value: -4.5, tolerance: 1 }
  - { method: Sensor-Gen, metric: median-snr/velocity, value: -4.5, tolerance: 1 }
  - { method: Sensor-Gen, metric: median-snr/nonlinear, value: -6.2, tolerance: 1 }
  - { method: Source-Gen, metric: median-abs-r/position, value: 0.07, tolerance: 0.04 }
  - { method: Source-Gen, metric: median-abs-r/velocity, value: 0.07, tolerance: 0.04 }
  - { method: Source-Gen, metric: median-abs-r/nonlinear, value: 0.03, tolerance: 0.03 }
  - { method: Source-Gen, metric: median-snr/position, value: -4.5, tolerance: 1 }
  - { method: Source-Gen, metric: median-snr/velocity, value: -4.5, tolerance: 1 }
  - { method: Source-Gen, metric: median-snr/nonlinear, value: -6.2, tolerance: 1 }
  - { method: Sensor-GenC, metric: median-abs-r/position, value: 0.1, tolerance: 0.04 }
  - { method: Sensor-GenC, metric: median-abs-r/velocity, value: 0.1, tolerance: 0.04 }
  - { method: Sensor-GenC, metric: median-abs-r/nonlinear, value: 0.05, tolerance: 0.03 }
  - { method: Sensor-GenC, metric: median-snr/position, value: -4.5, tolerance: 1 }
  - { method: Sensor-GenC, metric: median-snr/velocity, value: -4.5, tolerance: 1 }
  - { method: Sensor-GenC, metric: median-snr/nonlinear, value: -6.2, tolerance: 1 }
  - { method: Source-GenC, metric: median-abs-r/position, value: 0.1, tolerance: 0.04 }
  - { method: Source-GenC, metric: median-abs-r/velocity, value: 0.1, tolerance: 0.04 }
  - { method: Source-GenC, metric: median-abs-r/nonlinear, value: 0.05, tolerance: 0.03 }
  - { method: Source-GenC, metric: median-snr/position, value: -4.5, tolerance: 1 }
  - { method: Source-GenC, metric: median-snr/velocity, value: -4.5, tolerance: 1 }
  - { method: Source-GenC, metric: median-snr/nonlinear, value: -6.2, tolerance: 1 }
  - { method: Sensor-Ind, metric: median-abs-r/position, value: 0.14, tolerance: 0.04 }
  - { method: Sensor-Ind, metric: median-abs-r/velocity, value: 0.14, tolerance: 0.04 }
  - { method: Sensor-Ind, metric: median-abs-r/nonlinear, value: 0.05, tolerance: 0.03 }
  - { method: Sensor-Ind, metric: median-snr/position, value: -2.8, tolerance: 1 }
  - { method: Sensor-Ind, metric: median-snr/velocity, value: -2.8, tolerance: 1 }
  - { method: Sensor-Ind, metric: median-snr/nonlinear, value: -4, tolerance: 1 }
  - { method: Source-Ind, metric: median-abs-r/position, value: 0.14, tolerance: 0.04 }
  - { method: Source-Ind, metric: median-abs-r/velocity, value: 0.14, tolerance: 0.04 }
  - { method: Source-Ind, metric: median-abs-r/nonlinear, value: 0.05, tolerance: 0.03 }
  - { method: Source-Ind, metric: median-snr/position, value: -2.8, tolerance: 1 }
  - { method: Source-Ind, metric: median-snr/velocity, value: -2.8, tolerance: 1 }
  - { method: Source-Ind, metric: median-snr/nonlinear, value: -4, tolerance: 1 }
  - { method: Sensor-IndC, metric: median-abs-r/position, value: 0.14, tolerance: 0.04 }
  - { method: Sensor-IndC, metric: median-abs-r/velocity, value: 0.14, tolerance: 0.04 }
  - { method: Sensor-IndC, metric: median-abs-r/nonlinear, value: 0.05, tolerance: 0.03 }
  - { method: Sensor-IndC, metric: median-snr/position, value: -2.8, tolerance: 1 }
  - { method: Sensor-IndC, metric: median-snr/velocity, value: -2.8, tolerance: 1 }
  - { method: Sensor-IndC, metric: median-snr/nonlinear, value: -4, tolerance: 1 }
  - { method: Source-IndC, metric: median-abs-r/position, value: 0.14, tolerance: 0.04 }
  - { method: Source-IndC, metric: median-abs-r/velocity, value: 0.14, tolerance: 0.04 }
  - { method: Source-IndC, metric: median-abs-r/nonlinear, value: 0.05, tolerance: 0.03 }
  - { method: Source-IndC, metric: median-snr/position, value: -2.8, tolerance: 1 }
  - { method: Source-IndC, metric: median-snr/velocity, value: -2.8, tolerance: 1 }
  - { method: Source-IndC, metric: median-snr/nonlinear, value: -4, tolerance: 1 }
  - { method: Sensor-Ind, metric: median-chance/position, value: 0.14, tolerance: 0.04 }
  - { method: Sensor-Ind, metric: median-chance/velocity, value: 0.14, tolerance: 0.04 }
  - { method: Sensor-Ind, metric: median-chance/nonlinear, value: 0.07, tolerance: 0.04 }
