title: Power for an indirect effect between scale scores with missing items
seed: 1
replications: 1000

factors:
  n: [100, 200, 400]
  a: [0, 0.3] # at 0 the rejection rate is the type I error

population:
  kind: model
  n: $n
  unit_variances: true
  model: |
    FX =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4
    FM =~ 0.7*m1 + 0.7*m2 + 0.7*m3 + 0.7*m4
    FY =~ 0.7*y1 + 0.7*y2 + 0.7*y3 + 0.7*y4
    FM ~ $a*FX
    FY ~ 0.4*FM + 0.1*FX

# Planned missingness: three short forms each omit one item of every scale, and a fourth is complete.
missingness:
  - { kind: forms, omit: [[x2, m2, y2], [x3, m3, y3], [x4, m4, y4], []] }

scales: { X: mean(x1..x4), M: mean(m1..m4), Y: mean(y1..y4) }
model: |
  M ~ a*X
  Y ~ b*M + X
  indirect := a*b

methods: [original, listwise, acml, mi-norm]

tables:
  - id: power
    title: Rejection rate of the Wald test of the indirect effect
    targets: [indirect]
    measures: [rejection]
    rows: [a, n]

figures:
  - id: 1
    title: Power for the indirect effect
    where: { a: 0.3 }
    targets: [indirect]
    measures: [{ measure: rejection, label: power, guides: [0.8] }]
    x: n
