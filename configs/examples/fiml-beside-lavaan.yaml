title: Sim's FIML beside lavaan's, called as a user's own method
seed: 1
replications: 50

factors:
  n: [200, 500]

population:
  kind: model
  n: $n
  unit_variances: true
  model: |
    F =~ 0.7*x1 + 0.8*x2 + 0.7*x3
    G =~ 0.8*y1 + 0.7*y2 + 0.7*y3
    G ~ 0.5*F

missingness:
  - { kind: logistic, items: [x2, y1, y3], given: x1, slopes: 1, rate: 0.2 }

model: &model |
  F =~ x1 + x2 + x3
  G =~ y1 + y2 + y3
  G ~ F

methods:
  - fiml
  - { kind: r, id: lavaan, script: lavaan-fiml.R, arguments: { model: *model } }
