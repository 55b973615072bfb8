# Wu et al. (2020), table 5: feature selection, on BCI Competition IV 2a (left against right hand, the T files).
# It has not been run on those data: the values are the paper's. The tolerances allow for other draws, and are wider where the
# paper leaves a step open (LDA on 4 trials; ReliefF).
extends: ../feature-selection.yaml
name: wu-table-5
ingest:
  path: data/bci-iv-2a
  sessions: [1]
expect:
  - { method: CSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6232, tolerance: 0.04 }
  - { method: CSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6186, tolerance: 0.04 }
  - { method: CSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6282, tolerance: 0.04 }
  - { method: EA-CSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6228, tolerance: 0.04 }
  - { method: EA-CSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6124, tolerance: 0.04 }
  - { method: EA-CSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6143, tolerance: 0.04 }
  - { method: CSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6621, tolerance: 0.02 }
  - { method: CSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6472, tolerance: 0.04 }
  - { method: CSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6529, tolerance: 0.04 }
  - { method: EA-CSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7050, tolerance: 0.02 }
  - { method: EA-CSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6911, tolerance: 0.04 }
  - { method: EA-CSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6813, tolerance: 0.04 }
  - { method: RCSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6535, tolerance: 0.04 }
  - { method: RCSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6297, tolerance: 0.04 }
  - { method: RCSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6478, tolerance: 0.04 }
  - { method: EA-RCSP6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6850, tolerance: 0.04 }
  - { method: EA-RCSP20-ReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6419, tolerance: 0.04 }
  - { method: EA-RCSP20-CReliefF6-LDA, labelled: [4, 8, 12, 16, 20], value: 0.6237, tolerance: 0.04 }
  - { method: RCSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7158, tolerance: 0.02 }
  - { method: RCSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6808, tolerance: 0.04 }
  - { method: RCSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7079, tolerance: 0.04 }
  - { method: EA-RCSP6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7500, tolerance: 0.02 }
  - { method: EA-RCSP20-ReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.7242, tolerance: 0.04 }
  - { method: EA-RCSP20-CReliefF6-wAR, labelled: [4, 8, 12, 16, 20], value: 0.6955, tolerance: 0.04 }
