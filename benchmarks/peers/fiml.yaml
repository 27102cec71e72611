title: The model and data of fiml.R
population:
  kind: model
  n: 500
  unit_variances: true
  model: |
    F1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3
    F2 =~ 0.7*x4 + 0.7*x5 + 0.7*x6
    F3 =~ 0.7*x7 + 0.7*x8 + 0.7*x9
    F1 ~~ 0.4*F2 + 0.4*F3; F2 ~~ 0.4*F3
missingness: [{ kind: mcar, items: x1..x9, rate: 0.15 }]
model: F1 =~ x1 + x2 + x3; F2 =~ x4 + x5 + x6; F3 =~ x7 + x8 + x9
methods: [fiml]
