title: Chen, Savalei and Rhemtulla (2020), item-level missing data in regression
description: >
  One eight-item scale is regressed on another, and half of the items have missing values.
  Behavior Research Methods 52(6), doi:10.3758/s13428-020-01355-x.
seed: 2020
replications: 1000

factors:
  model: # across is the root of rho1 x rho2
    1: { rho1: 0.49, rho2: 0.49, across: 0.49, rho_xy: 0.22, mu2: 0 }
    2: { rho1: 0.49, rho2: 0.49, across: 0.49, rho_xy: 0.22, mu2: 0.5 }
    3: { rho1: 0.25, rho2: 0.64, across: 0.40, rho_xy: 0.18, mu2: 0 }
    4: { rho1: 0.25, rho2: 0.64, across: 0.40, rho_xy: 0.18, mu2: 0.5 }
    5: { rho1: 0.49, rho2: 0.49, across: 0.49, rho_xy: 0.37, mu2: 0 }
    6: { rho1: 0.49, rho2: 0.49, across: 0.49, rho_xy: 0.37, mu2: 0.5 }
    7: { rho1: 0.25, rho2: 0.64, across: 0.40, rho_xy: 0.32, mu2: 0 }
    8: { rho1: 0.25, rho2: 0.64, across: 0.40, rho_xy: 0.32, mu2: 0.5 }
  n: [50, 100, 200]
  missing: [0.15, 0.25] # in each incomplete item; the paper's 7.5% and 12.5% are over all items
  mechanism:
    mcar: { tail: upper, strength: $missing } # a strength equal to the rate puts every row at risk
    strong-linear: { tail: upper, strength: 0.8 }
    strong-nonlinear: { tail: both, strength: 0.8 }
    weak-linear: { tail: upper, strength: 0.3 }
    weak-nonlinear: { tail: both, strength: 0.3 }
  items:
    continuous: { thresholds: [] }
    binary: { thresholds: [0] }
    ordinal4: { thresholds: [-1, 0, 1] }

population:
  kind: normal
  n: $n
  variables: x1..x8, y1..y8
  correlations:
    - { within: x1..x8, r: $model.across }
    - { within: y1..y8, r: $model.across }
    - { within: x1..x4, r: $model.rho1 }
    - { within: y1..y4, r: $model.rho1 }
    - { within: x5..x8, r: $model.rho2 }
    - { within: y5..y8, r: $model.rho2 }
    - { between: [x1..x8, y1..y8], r: $model.rho_xy }
  means: { x5..x8: $model.mu2, y5..y8: $model.mu2 }
  thresholds: $items.thresholds

missingness:
  - { kind: cutoff, items: x1..x4, given: x5, rate: $missing, tail: $mechanism.tail, strength: $mechanism.strength }
  - { kind: cutoff, items: y1..y4, given: y5, rate: $missing, tail: $mechanism.tail, strength: $mechanism.strength }

scales: { X: mean(x1..x8), Y: mean(y1..y8) }
model: Y ~ X
terms: [Y~X, Y~1]

methods:
  - acml
  - { kind: sl-fiml, em: &em { tolerance: 1e-6, iterations: 500, units: raw } } # EM as in lavaan 0.5-23
  - { kind: tsml, em: *em }
  - { kind: mi-pmm, imputations: 20, sweeps: 5, donors: 5, where: { items: continuous } }
  - { kind: mi-logreg, imputations: 20, sweeps: 5, where: { items: binary, model: [1, 8] } }

measures: { reference: tsml, intervals: normal }

tables:
  - id: 1
    title: Parameters of each population model
    where: { items: continuous }
    rows: [model]
    measures:
      - { label: rho1, value: $model.rho1, digits: 2 }
      - { label: rho2, value: $model.rho2, digits: 2 }
      - { label: rho_xy, value: $model.rho_xy, digits: 2 }
      - { label: mu2, value: $model.mu2, digits: 1 }
      - { label: slope, measure: true_value, target: Y~X, digits: 4 }
      - { label: intercept, measure: true_value, target: Y~1, digits: 4 }
  - id: 2
    title: EM convergence for continuous items at n = 50, per 1000 replications
    note: &counts >
      nonconverged: EM reached 500 iterations. singular: its smallest eigenvalue ended below 1e-4.
      usable: neither, and the information is positive definite. The paper prints one count of failures,
      which "sim compare" sets beside nonconverged.
    where: { n: 50, items: continuous }
    methods: [tsml, sl-fiml]
    measures: &convergence
      - { label: nonconverged, measure: nonconverged_rate, times: 1000, digits: 0 }
      - { label: singular, measure: singular_rate, times: 1000, digits: 0 }
      - { label: usable, measure: usable_rate, times: 1000, digits: 0 }
    panels: [measure]
    rows: [method, missing, model]
    columns: [mechanism]
  - id: 3
    title: EM convergence for ordinal items at n = 50 and 25% missing, per 1000 replications
    note: *counts
    where: { n: 50, missing: 0.25, items: [binary, ordinal4] }
    methods: [tsml, sl-fiml]
    measures: *convergence
    panels: [measure]
    rows: [method, items, model]
    columns: [mechanism]

figures:
  - &figure
    id: 1
    title: The slope with continuous items under MCAR
    where: [{ model: 1, missing: 0.15, items: continuous, mechanism: mcar }, { model: 8, missing: 0.25, items: continuous, mechanism: mcar }]
    targets: [Y~X]
    measures:
      - { measure: bias, guides: [0] }
      - { measure: coverage, guides: [0.95] }
      - { measure: ese_ratio, label: ESE over TSML's, guides: [1] }
    x: n
    rows: [measure]
    columns: [model, missing]
  - <<: *figure
    id: 2
    title: The slope with continuous items under strong linear MAR
    where: [{ model: 1, missing: 0.15, items: continuous, mechanism: strong-linear }, { model: 8, missing: 0.25, items: continuous, mechanism: strong-linear }]
  - <<: *figure
    id: 3
    title: The slope with continuous items under strong nonlinear MAR
    where: [{ model: 1, missing: 0.15, items: continuous, mechanism: strong-nonlinear }, { model: 8, missing: 0.25, items: continuous, mechanism: strong-nonlinear }]
  - <<: *figure
    id: 4
    title: The slope with continuous items under weak linear MAR
    where: [{ model: 1, missing: 0.15, items: continuous, mechanism: weak-linear }, { model: 8, missing: 0.25, items: continuous, mechanism: weak-linear }]
  - <<: *figure
    id: 5
    title: The slope with continuous items under weak nonlinear MAR
    where: [{ model: 1, missing: 0.15, items: continuous, mechanism: weak-nonlinear }, { model: 8, missing: 0.25, items: continuous, mechanism: weak-nonlinear }]
  - <<: *figure
    id: 6
    title: The slope with binary items under strong linear MAR
    where: [{ model: 1, missing: 0.15, items: binary, mechanism: strong-linear }, { model: 8, missing: 0.25, items: binary, mechanism: strong-linear }]
  - <<: *figure
    id: 7
    title: The slope with binary items under strong nonlinear MAR
    where: [{ model: 1, missing: 0.15, items: binary, mechanism: strong-nonlinear }, { model: 8, missing: 0.25, items: binary, mechanism: strong-nonlinear }]

published:
  file: published/chen2020.csv
  measures:
    nonconverged: { measure: nonconverged_rate, times: 1000 }
  causes:
    - { measures: [nonconverged], text: cause unknown; the paper does not say what it counted as a failure }
    - { methods: [acml], measures: [coverage], text: "probably another scoring, since it agrees under the inferred readings" }
