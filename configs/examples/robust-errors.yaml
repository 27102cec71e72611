title: Normal-theory and robust inference when skewed items have missing values
description: >
  Four scales of three items measure one factor. Half of the items have missing values. Each method estimates the scales'
  loadings and residual variances, and tests the model, which is true.
seed: 1
replications: 1000

factors:
  shape:
    normal: { skewness: 0, kurtosis: 0 }
    skewed: { skewness: 2, kurtosis: 7 }
  mechanism: # the slope on a complete item's standard score
    mcar: { slope: 0 }
    mar: { slope: 1 }

population:
  kind: model
  n: 500
  unit_variances: true
  model: |
    FA =~ 0.8*a1 + 0.8*a2 + 0.8*a3
    FB =~ 0.8*b1 + 0.8*b2 + 0.8*b3
    FC =~ 0.8*c1 + 0.8*c2 + 0.8*c3
    FD =~ 0.8*d1 + 0.8*d2 + 0.8*d3
    G =~ 0.8*FA + 0.8*FB + 0.8*FC + 0.8*FD
  skewness: $shape.skewness
  kurtosis: $shape.kurtosis

missingness:
  - { kind: logistic, items: [b1..b2, c1..c2, d1..d2], rate: 0.15, given: a1, slopes: $mechanism.slope }

scales: { A: mean(a1..a3), B: mean(b1..b3), C: mean(c1..c3), D: mean(d1..d3) }
model: F =~ A + B + C + D
std_lv: true
methods: [tsml, tsml-robust, fiml, mlr]

groups:
  loadings: ["F=~*"]
  variances: [A~~A, B~~B, C~~C, D~~D]

tables:
  - id: 1
    title: Coverage of 95% intervals
    targets: [loadings, variances]
    measures: [coverage]
    rows: [target, shape, mechanism]
    columns: [method]
  - id: 2
    title: Rejections of the true model, by each method's own test
    measures: [rejection]
    rows: [shape, mechanism]
    columns: [method]
