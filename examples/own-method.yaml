# A scikit-learn script beside a built-in method. Run it with --allow-commands; without --data, the cohort is simulated.
extends: demo
name: own-method
description: A linear SVM from scikit-learn against CSP and LDA.
ingest:
  simulate: { subjects: 4 }
align:
  method: EA
adapt:
  labelled: [0, 20]
  repeats: 1
methods:
  - train: { spatial: CCSP, classifier: CLDA }
  - train: { classifier: null, command: [python3, tangent_svm.py] }
evaluate:
  baseline: EA-CCSP-CLDA
