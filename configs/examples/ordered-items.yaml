title: Ordered items that are missing at random
description: >
  Two correlated factors, each with three skewed items of four categories. Whether an item of the second is missing depends on the
  answers to the first. Pairwise deletion assumes MCAR, imputation does not, and mlr takes the categories for numbers.
seed: 1
replications: 1000

factors:
  missing: [0.15, 0.35]

population:
  kind: model
  n: 500
  unit_variances: true
  thresholds: [-0.2, 0.6, 1.3]
  model: |
    A =~ 0.8*a1 + 0.8*a2 + 0.8*a3
    B =~ 0.8*b1 + 0.8*b2 + 0.8*b3
    A ~~ 0.6*B

missingness:
  - { kind: logistic, items: b1..b3, given: a1..a3, given_as: observed, slopes: 0.5, rate: $missing }

model: A =~ a1 + a2 + a3; B =~ b1 + b2 + b3
ordered: a1..a3, b1..b3
terms: ["std[A~~B]", "std[B=~b2]", chisq, pvalue]
methods:
  - { kind: original, estimator: wlsmv }
  - wlsmv
  - { kind: mi, id: mi-wlsmv, estimator: wlsmv }
  - mlr

tables:
  - id: 1
    title: The factors' correlation and a loading, against those of the latent responses
    targets: ["std[A~~B]", "std[B=~b2]"]
    measures: [bias, coverage]
    rows: [missing, method]
    columns: [target, measure]
  - id: 2
    title: Rejections of the true model at 5%
    targets: [chisq]
    measures: [rejection]
    rows: [missing]
    columns: [method]
