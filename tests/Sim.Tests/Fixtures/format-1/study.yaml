title: A stored run of format version 1
seed: 1
replications: 4
factors:
  n: [8, 40]
  missing: [0.30]
  tail: [upper, both]
population:
  kind: normal
  n: $n
  variables: x1..x3, y1..y3
  correlations: [{ within: "x1..x3, y1..y3", r: 0.3 }]
missingness: [{ kind: cutoff, items: [x1, y1], given: x2, rate: $missing, strength: 0.8, tail: $tail }]
scales: { X: mean(x1..x3), Y: mean(y1..y3) }
model: Y ~ X
terms: [Y~X, X~1]
methods: [acml, tsml, { kind: mi-norm, imputations: 3, where: { n: 40 } }]
tables:
  - { id: 1, title: Bias, targets: [Y~X], measures: [bias, usable], rows: [n], margins: [n] }
published: { file: paper.csv }
