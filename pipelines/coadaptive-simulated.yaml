# The full protocol of Cunha et al. (2021) in a closed loop. The users are simulated: it needs no data, and its figures say
# nothing about people.
extends: coadaptive.yaml
name: coadaptive-simulated
description: Coadaptive training of simulated users, whose rhythms respond to the feedback.

ingest:
  path: null
  closed-loop: { users: 20, runs: 5, trials: 40 }
