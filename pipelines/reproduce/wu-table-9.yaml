# Wu et al. (2020), table 9: cross-session transfer, on BCI Competition IV 2a (left against right hand, from the T to the E files).
# It has not been run on those data: the values are the paper's. The tolerances allow for other draws, and are wider where the
# paper leaves a step open (LDA on 4 trials).
extends: ../cross-session.yaml
name: wu-table-9
ingest:
  path: data/bci-iv-2a
train:
  runs-as-sessions: false
expect:
  - { method: CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6230, tolerance: 0.04 }
  - { method: EA-CSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6200, tolerance: 0.04 }
  - { method: CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.6903, tolerance: 0.02 }
  - { method: EA-CSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7098, tolerance: 0.02 }
  - { method: CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7001, tolerance: 0.02 }
  - { method: EA-CSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7122, tolerance: 0.02 }
  - { method: CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6787, tolerance: 0.04 }
  - { method: EA-CCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6788, tolerance: 0.04 }
  - { method: CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7244, tolerance: 0.02 }
  - { method: EA-CCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7487, tolerance: 0.02 }
  - { method: CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7410, tolerance: 0.02 }
  - { method: EA-CCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7556, tolerance: 0.02 }
  - { method: RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6614, tolerance: 0.04 }
  - { method: EA-RCSP-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6744, tolerance: 0.04 }
  - { method: RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7268, tolerance: 0.02 }
  - { method: EA-RCSP-CLDA, labelled: [4, 8, 12, 16, 20], value: 0.7410, tolerance: 0.02 }
  - { method: RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7280, tolerance: 0.02 }
  - { method: EA-RCSP-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7517, tolerance: 0.02 }
