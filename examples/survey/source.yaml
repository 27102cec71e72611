# survey.csv is simulated. It is the first replication of this study:
#   sim run source.yaml --reps 1 && sim replay runs/source --rep 1 --data survey.csv
title: The tutorial's questionnaire
population:
  kind: model
  n: 240
  unit_variances: true
  model: |
    Stress =~ 0.75*s1 + 0.7*s2 + 0.7*s3 + 0.6*s4
    Sleep =~ 0.75*q1 + 0.7*q2 + 0.65*q3 + 0.6*q4
    Sleep ~ -0.3*Stress
  thresholds: { "s1..s3, q1..q3": [-1.3, -0.4, 0.4, 1.3], "s4, q4": [0, 0.7, 1.3, 1.9] }
missingness: # the last item of each scale is the touchy one
  - { kind: formula, items: s4, log_odds: 1.5*z(s1), rate: 0.25 }
  - { kind: formula, items: q4, log_odds: 1.5*z(s1) - z(q1), rate: 0.25 }
scales: { stress: mean(s1..s4), sleep: mean(q1..q4) }
model: sleep ~ stress
methods: [tsml]
