# Wu et al. (2020), table 2: offline transfer, on BCI Competition IV 2a (left against right hand, the T files).
# It has not been run on those data: the values are the paper's. The tolerances allow for other draws, and are wider where the
# paper leaves a step open (LDA on 4 trials).
extends: ../offline-transfer.yaml
name: wu-table-2
ingest:
  path: data/bci-iv-2a
  sessions: [1]
expect:
  - { method: CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6254, tolerance: 0.04 }
  - { method: EA-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6243, tolerance: 0.04 }
  - { method: PS-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6247, tolerance: 0.04 }
  - { method: CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6459, tolerance: 0.02 }
  - { method: EA-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7046, tolerance: 0.02 }
  - { method: PS-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7049, tolerance: 0.02 }
  - { method: CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6643, tolerance: 0.02 }
  - { method: EA-CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7076, tolerance: 0.02 }
  - { method: PS-CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7085, tolerance: 0.02 }
  - { method: CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6591, tolerance: 0.04 }
  - { method: EA-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6697, tolerance: 0.04 }
  - { method: PS-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6648, tolerance: 0.04 }
  - { method: CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6844, tolerance: 0.02 }
  - { method: EA-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7384, tolerance: 0.02 }
  - { method: PS-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7387, tolerance: 0.02 }
  - { method: CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7032, tolerance: 0.02 }
  - { method: EA-CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7419, tolerance: 0.02 }
  - { method: PS-CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7467, tolerance: 0.02 }
  - { method: RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6576, tolerance: 0.04 }
  - { method: EA-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6864, tolerance: 0.04 }
  - { method: PS-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6802, tolerance: 0.04 }
  - { method: RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7054, tolerance: 0.02 }
  - { method: EA-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7476, tolerance: 0.02 }
  - { method: PS-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7422, tolerance: 0.02 }
  - { method: RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7178, tolerance: 0.02 }
  - { method: EA-RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7510, tolerance: 0.02 }
  - { method: PS-RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7468, tolerance: 0.02 }
