# Wu et al. (2020), table 5: feature selection, on BCI Competition IV set 1 (the calibration files).
# It has not been run on those data: the values are the paper's, with the tolerances of wu-table-5.yaml.
extends: ../feature-selection.yaml
name: wu-table-5-bci-iv-1
ingest:
  path: data/bci-iv-1
  runs: [1]
  classes: [left_hand, right_hand+feet] # subjects a and f imagined a foot in place of the right hand
expect:
  - { method: CSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5991, tolerance: 0.04 }
  - { method: CSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5891, tolerance: 0.04 }
  - { method: CSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5974, tolerance: 0.04 }
  - { method: EA-CSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5979, tolerance: 0.04 }
  - { method: EA-CSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5802, tolerance: 0.04 }
  - { method: EA-CSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6075, tolerance: 0.04 }
  - { method: CSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6421, tolerance: 0.02 }
  - { method: CSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6120, tolerance: 0.04 }
  - { method: CSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6386, tolerance: 0.04 }
  - { method: EA-CSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7048, tolerance: 0.02 }
  - { method: EA-CSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6568, tolerance: 0.04 }
  - { method: EA-CSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7126, tolerance: 0.04 }
  - { method: RCSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6474, tolerance: 0.04 }
  - { method: RCSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6138, tolerance: 0.04 }
  - { method: RCSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6389, tolerance: 0.04 }
  - { method: EA-RCSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6952, tolerance: 0.04 }
  - { method: EA-RCSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6351, tolerance: 0.04 }
  - { method: EA-RCSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6811, tolerance: 0.04 }
  - { method: RCSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7085, tolerance: 0.02 }
  - { method: RCSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6467, tolerance: 0.04 }
  - { method: RCSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7071, tolerance: 0.04 }
  - { method: EA-RCSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.8163, tolerance: 0.02 }
  - { method: EA-RCSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7278, tolerance: 0.04 }
  - { method: EA-RCSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.8145, tolerance: 0.04 }
