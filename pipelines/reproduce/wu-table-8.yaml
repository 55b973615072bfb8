# Wu et al. (2020), table 8: online transfer, on BCI Competition IV 2a (left against right hand, the T files).
# It has not been run on those data: the values are the paper's. The tolerances allow for other draws, and are wider where the
# paper leaves a step open (LDA on 4 trials).
extends: ../online-transfer.yaml
name: wu-table-8
ingest:
  path: data/bci-iv-2a
  sessions: [1]
expect:
  - { method: CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6302, tolerance: 0.04 }
  - { method: EA-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6273, tolerance: 0.04 }
  - { method: PS-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6275, tolerance: 0.04 }
  - { method: CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6433, tolerance: 0.02 }
  - { method: EA-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6826, tolerance: 0.02 }
  - { method: PS-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6904, tolerance: 0.02 }
  - { method: CSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.6490, tolerance: 0.02 }
  - { method: EA-CSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.6832, tolerance: 0.02 }
  - { method: PS-CSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.6896, tolerance: 0.02 }
  - { method: CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6596, tolerance: 0.04 }
  - { method: EA-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6669, tolerance: 0.04 }
  - { method: PS-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6704, tolerance: 0.04 }
  - { method: CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6848, tolerance: 0.02 }
  - { method: EA-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7225, tolerance: 0.02 }
  - { method: PS-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7247, tolerance: 0.02 }
  - { method: CCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.6910, tolerance: 0.02 }
  - { method: EA-CCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7226, tolerance: 0.02 }
  - { method: PS-CCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7254, tolerance: 0.02 }
  - { method: RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6561, tolerance: 0.04 }
  - { method: EA-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6820, tolerance: 0.04 }
  - { method: PS-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6740, tolerance: 0.04 }
  - { method: RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7027, tolerance: 0.02 }
  - { method: EA-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7304, tolerance: 0.02 }
  - { method: PS-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7269, tolerance: 0.02 }
  - { method: RCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7076, tolerance: 0.02 }
  - { method: EA-RCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7303, tolerance: 0.02 }
  - { method: PS-RCSP-OwAR, labelled: [4, 8, 12, 16, 20], value: 0.7275, tolerance: 0.02 }
