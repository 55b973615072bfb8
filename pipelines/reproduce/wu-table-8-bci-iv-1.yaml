# Wu et al. (2020), table 8: online transfer, on BCI Competition IV set 1 (the calibration files).
# It has not been run on those data: the values are the paper's, with the tolerances of wu-table-8.yaml.
extends: ../online-transfer.yaml
name: wu-table-8-bci-iv-1
ingest:
  path: data/bci-iv-1
  runs: [1]
  classes: [left_hand, right_hand+feet] # subjects a and f imagined a foot in place of the right hand
expect:
  - { method: CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5946, tolerance: 0.04 }
  - { method: EA-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5922, tolerance: 0.04 }
  - { method: PS-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5923, tolerance: 0.04 }
  - { method: CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6487, tolerance: 0.02 }
  - { method: EA-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7058, tolerance: 0.02 }
  - { method: PS-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7145, tolerance: 0.02 }
  - { method: CSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.6516, tolerance: 0.02 }
  - { method: EA-CSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7066, tolerance: 0.02 }
  - { method: PS-CSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7126, tolerance: 0.02 }
  - { method: CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6335, tolerance: 0.04 }
  - { method: EA-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6809, tolerance: 0.04 }
  - { method: PS-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6714, tolerance: 0.04 }
  - { method: CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.5995, tolerance: 0.02 }
  - { method: EA-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7613, tolerance: 0.02 }
  - { method: PS-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7625, tolerance: 0.02 }
  - { method: CCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.6348, tolerance: 0.02 }
  - { method: EA-CCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7636, tolerance: 0.02 }
  - { method: PS-CCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7673, tolerance: 0.02 }
  - { method: RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6511, tolerance: 0.04 }
  - { method: EA-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6610, tolerance: 0.04 }
  - { method: PS-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6760, tolerance: 0.04 }
  - { method: RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6831, tolerance: 0.02 }
  - { method: EA-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7755, tolerance: 0.02 }
  - { method: PS-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7662, tolerance: 0.02 }
  - { method: RCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.6935, tolerance: 0.02 }
  - { method: EA-RCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7780, tolerance: 0.02 }
  - { method: PS-RCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7702, tolerance: 0.02 }
