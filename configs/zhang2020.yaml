title: Zhang and Savalei (2020), RMSEA and CFI under FIML
description: >
  How missing data hide a wrong model, in one sample of a million cases a cell. The printed values are a result file of
  github.com/cathyxijuan/missing-data-project, which seems to belong to that paper, and not a table of it.
seed: 2020
replications: 1

factors:
  pairs: { 1: { second: 0 }, 2: { second: $theta } }
  place: # of the residual covariances: on the incomplete items' factor, or the other
    same: { first: x11 ~~ $theta*x12, second: x9 ~~ $pairs.second*x10 }
    other: { first: x5 ~~ $theta*x6, second: x3 ~~ $pairs.second*x4 }
  phi: [0, 0.4, 0.8]
  theta: [0, 0.1, 0.2, 0.3, 0.4]
  mechanism: [mcar, mar]
  rate: [0, 0.2, 0.5]
exclude: { mechanism: mar, rate: 0 }

population:
  kind: model
  n: 1000000
  unit_variances: true
  model: |
    f1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4 + 0.7*x5 + 0.7*x6
    f2 =~ 0.7*x7 + 0.7*x8 + 0.7*x9 + 0.7*x10 + 0.7*x11 + 0.7*x12
    f1 ~~ $phi*f2
    $place.first; $place.second

missingness:
  - { kind: mcar, items: [x11, x12], together: true, rate: $rate, where: { mechanism: mcar } }
  - { kind: cutoff, items: [x11, x12], together: true, given: x7, rate: $rate, where: { mechanism: mar } }

model: |
  f1 =~ x1 + x2 + x3 + x4 + x5 + x6
  f2 =~ x7 + x8 + x9 + x10 + x11 + x12
std_lv: true

methods: [fiml]
terms: [rmsea, cfi]

tables:
  - &table
    id: rmsea
    title: RMSEA
    targets: [rmsea]
    measures: [mean]
    panels: [place, pairs]
    rows: [phi, theta]
    columns: [mechanism, rate]
  - { <<: *table, id: cfi, title: CFI, targets: [cfi] }

published:
  file: published/zhang2020.csv
  source: the project's posted results
  tolerance: 0.001 # each value is one draw, and two draws of one misfit differ in the fourth decimal
  causes:
    - targets: [cfi]
      text: each side is one draw, and under this much misfit a draw of CFI has an SD of 0.0003
