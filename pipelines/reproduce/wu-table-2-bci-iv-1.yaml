# Wu et al. (2020), table 2: offline transfer, on BCI Competition IV set 1 (the calibration files).
# It has not been run on those data: the values are the paper's, with the tolerances of wu-table-2.yaml.
extends: ../offline-transfer.yaml
name: wu-table-2-bci-iv-1
ingest:
  path: data/bci-iv-1
  runs: [1]
  classes: [left_hand, right_hand+feet] # subjects a and f imagined a foot in place of the right hand
expect:
  - { method: CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5975, tolerance: 0.04 }
  - { method: EA-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5957, tolerance: 0.04 }
  - { method: PS-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.5958, tolerance: 0.04 }
  - { method: CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6327, tolerance: 0.02 }
  - { method: EA-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6946, tolerance: 0.02 }
  - { method: PS-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7151, tolerance: 0.02 }
  - { method: CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6488, tolerance: 0.02 }
  - { method: EA-CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7087, tolerance: 0.02 }
  - { method: PS-CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7189, tolerance: 0.02 }
  - { method: CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6354, tolerance: 0.04 }
  - { method: EA-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6909, tolerance: 0.04 }
  - { method: PS-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6759, tolerance: 0.04 }
  - { method: CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.5945, tolerance: 0.02 }
  - { method: EA-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7997, tolerance: 0.02 }
  - { method: PS-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7835, tolerance: 0.02 }
  - { method: CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6495, tolerance: 0.02 }
  - { method: EA-CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.8037, tolerance: 0.02 }
  - { method: PS-CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7915, tolerance: 0.02 }
  - { method: RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6428, tolerance: 0.04 }
  - { method: EA-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6824, tolerance: 0.04 }
  - { method: PS-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6892, tolerance: 0.04 }
  - { method: RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6760, tolerance: 0.02 }
  - { method: EA-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7951, tolerance: 0.02 }
  - { method: PS-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7915, tolerance: 0.02 }
  - { method: RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7022, tolerance: 0.02 }
  - { method: EA-RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.8045, tolerance: 0.02 }
  - { method: PS-RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7956, tolerance: 0.02 }
