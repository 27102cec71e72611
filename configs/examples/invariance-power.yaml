title: The power of a test of equal loadings when items are missing
description: >
  One loading is lower in the second group, by 'gap'. Missingness is MAR, and twice as common in that group. Each method tests
  equal loadings against free ones.
seed: 1
replications: 1000

factors:
  gap:
    0: { loading: 0.7 }
    0.15: { loading: 0.55 }
    0.3: { loading: 0.4 }
  n: [150, 400]

population:
  kind: model
  n: $n
  groups: [first, second]
  unit_variances: true
  model: F =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4 + 0.7*x5 + c(0.7, $gap.loading)*x6

missingness:
  - { kind: logistic, items: x3..x6, given: x1, rate: 0.1, group: first }
  - { kind: logistic, items: x3..x6, given: x1, rate: 0.2, group: second }

model: F =~ x1 + x2 + x3 + x4 + x5 + x6
group: group
models:
  configural: { group_equal: [] }
  metric: { group_equal: [loadings] }
compare: [metric-configural]
terms: [metric-configural::pvalue]
methods: [original, listwise, fiml, mi-norm]

tables:
  - id: 1
    title: Rejections of equal loadings at 5%
    targets: [metric-configural::pvalue]
    measures: [rejection]
    rows: [gap, n]
    columns: [method]
