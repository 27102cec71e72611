title: Many keys at once
seed: 3
factors:
  n: [30, 40]
  how: { a: { rate: 0.1 }, b: { rate: 0.2 } }
  k: [1, 2]
nested: { k: { how: [b] } }
exclude: [{ n: 40, k: 2 }]
common_random_numbers: [how]
designs:
  one: { factors: { k: 1, how: b }, methods: [tw-e, listwise], replications: 5, values: { m: 2 } }
  two: { values: { m: 3 }, scaling: { statistics: [alpha] } }
population: { kind: normal, n: $n, variables: [x1..x4, g], correlations: [{ within: x1..x4, r: 0.4 }], means: { x1: 1 }, thresholds: [-1, 1] }
missingness:
  - { kind: weighted, items: x1..x2, rate: $how.rate, weights: [{ given: g, at_least: 2, weight: 2 }] }
  - { kind: quantile, items: x3, given: [x4, g], chances: [0, 0.2], where: { how: b } }
  - { kind: block, items: x4, rate: 0.1, given: g, tail: both, cutoff: 1 }
scales: |
  S = sum(x1..x4)
groups: { all: ["alpha[*]"] }
outliers: { terms: [all], above: 2 }
true_values: { "alpha[S]": 0.5 }
methods: [listwise, &m { kind: tw-e, imputations: $design.m, covariate: g, scores: [1, 3] }, { <<: *m, kind: mni, id: normal }]
usable: { allow: [outlier], first: 4 }
measures: { reference: listwise, intervals: normal }
tables:
  - { id: a, where: { design: one }, targets: [all], anova: { between: [n], effects: [method, "method:n"] } }
  - { id: b, targets: [all], measures: [bias, { value: $how.rate, digits: 1 }], rows: [n], panels: [how], margins: [n] }
figures:
  - { targets: [all], measures: [{ measure: mean, guides: [1], band: 0.1 }], x: n, columns: [how] }
