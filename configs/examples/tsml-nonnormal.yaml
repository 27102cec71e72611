title: Two-stage ML when the items are not normal
seed: 1
replications: 1000

factors:
  shape:
    normal: { skewness: 0, kurtosis: 0 }
    moderate: { skewness: 2, kurtosis: 7 }
    severe: { skewness: 3, kurtosis: 21 }
  mechanism: # slopes on standard scores: of a complete item, and of the incomplete item itself
    mcar: { other: 0, own: 0 }
    mar: { other: 1.5, own: 0 }
    mnar: { other: 0, own: 1.5 }

population:
  kind: model
  n: 300
  unit_variances: true
  model: |
    FX =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4
    FY =~ 0.7*y1 + 0.7*y2 + 0.7*y3 + 0.7*y4
    FY ~ 0.5*FX
  skewness: $shape.skewness
  kurtosis: $shape.kurtosis

missingness:
  - { kind: logistic, items: [x1, x2, y1, y2], rate: 0.25, given: x4, slopes: $mechanism.other, own_slope: $mechanism.own }

scales: { X: mean(x1..x4), Y: mean(y1..y4) }
model: Y ~ X
methods: [original, tsml]

tables:
  - id: 1
    title: The slope
    targets: [Y~X]
    measures: [relative_bias, se_ratio, coverage]
    rows: [shape, mechanism]
    columns: [measure, method]
