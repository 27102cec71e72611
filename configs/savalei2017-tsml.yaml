title: Savalei and Rhemtulla (2017), two-stage ML for item-level missing data in an SEM on parcels
description: >
  Three factors in a chain, each measured by three parcels of three items.
  Journal of Educational and Behavioral Statistics, doi:10.3102/1076998617694880.
seed: 2017
replications: 1000

factors:
  model:
    1: { a: 0.3, b: 0.4, c: 0.5 }
    2: { a: 0.6, b: 0.7, c: 0.8 }
  n: [200, 400, 600]
  missing: [0.05, 0.15, 0.30]
  mechanism: # the rows that can lose a block, by the standard score of its conditioning item
    mcar: { tail: both, cutoff: 0 }
    mar-linear: { tail: upper, cutoff: 0 }
    mar-nonlinear: { tail: both, cutoff: 0.67 }

population:
  kind: model
  n: $n
  unit_variances: true
  model: |
    F2 ~ 0.6*F1
    F3 ~ 0.6*F2
    F1 =~ 0.6*f1 + 0.7*f2 + 0.8*f3
    F2 =~ 0.6*f4 + 0.7*f5 + 0.8*f6
    F3 =~ 0.6*f7 + 0.7*f8 + 0.8*f9
    f1 =~ $model.a*y1 + $model.b*y2 + $model.c*y3
    f2 =~ $model.a*y4 + $model.b*y5 + $model.c*y6
    f3 =~ $model.a*y7 + $model.b*y8 + $model.c*y9
    f4 =~ $model.a*y10 + $model.b*y11 + $model.c*y12
    f5 =~ $model.a*y13 + $model.b*y14 + $model.c*y15
    f6 =~ $model.a*y16 + $model.b*y17 + $model.c*y18
    f7 =~ $model.a*y19 + $model.b*y20 + $model.c*y21
    f8 =~ $model.a*y22 + $model.b*y23 + $model.c*y24
    f9 =~ $model.a*y25 + $model.b*y26 + $model.c*y27

missingness:
  - &block { kind: block, items: [y1, y5, y9], given: y2, rate: $missing, tail: $mechanism.tail, cutoff: $mechanism.cutoff }
  - { <<: *block, items: [y10, y11], given: y12 }
  - { <<: *block, items: [y14, y15, y16, y18], given: y13 }
  - { <<: *block, items: [y20, y21], given: y19 }
  - { <<: *block, items: [y22, y24], given: y23 }
  - { <<: *block, items: [y25, y26], given: y27 }

scales:
  p1: sum(y1..y3)
  p2: sum(y4..y6)
  p3: sum(y7..y9)
  p4: sum(y10..y12)
  p5: sum(y13..y15)
  p6: sum(y16..y18)
  p7: sum(y19..y21)
  p8: sum(y22..y24)
  p9: sum(y25..y27)
model: |
  F1 =~ NA*p1 + p2 + p3
  F2 =~ NA*p4 + p5 + p6
  F3 =~ NA*p7 + p8 + p9
  F2 ~ F1
  F3 ~ F2
  F1 ~~ 1*F1
  F2 ~~ 0.64*F2
  F3 ~~ 0.64*F3
fitting: { align_signs: sum, stop_above: 30 }

methods:
  - sl-fiml
  - { kind: acml, information: observed } # the text implies expected information, but Table 2 fits the observed
  - tsml
  - { kind: mi-norm, imputations: 20, sweeps: 20, min_imputations: 3, improper: drop }

groups:
  loadings: ["*=~*"]
  regressions: [F2~F1, F3~F2]
outliers: { terms: [loadings, regressions], above: 10 }
usable: { allow: [negative_variance] } # Table 1 is met only if these fits are kept
measures: { reference: tsml, intervals: normal }

tables:
  - id: 1
    title: Usable replications per 1000, and the mean number of usable imputations
    where: { n: [200, 400] }
    measures:
      - { label: usable, measure: usable_rate, times: 1000, digits: 0 }
      - { label: imputations, measure: mean, target: imputations, digits: 1 }
    panels: [model]
    rows: [n, missing, mechanism]
    columns: [measure, method]
  - id: 2
    title: Coverage of 95% intervals in percent, averaged over mechanisms
    targets: [loadings, regressions]
    measures: [{ measure: coverage, times: 100, digits: 1 }]
    panels: [model]
    rows: [n, missing]
    columns: [target, method]
  - id: 3
    title: Type I error of the test of fit, in percent
    measures: [{ measure: rejection, times: 100, digits: 1 }]
    panels: [model]
    rows: [n, missing]
    columns: [mechanism, method]
  - id: convergence
    title: Convergence and outliers per 1000 at n = 200, averaged over rates and mechanisms
    where: { n: 200 }
    measures:
      - { label: converged, measure: converged_rate, times: 1000, digits: 0 }
      - { label: outliers, measure: outlier_rate, times: 1000, digits: 0 }
      - { label: negative variance, measure: negative_variance_rate, times: 1000, digits: 0 }
    rows: [model, measure]

figures:
  - id: 3
    title: Mean bias of the loadings under nonlinear MAR
    where: { mechanism: mar-nonlinear }
    targets: [loadings]
    measures: [{ measure: bias, guides: [0] }]
    x: missing
    rows: [model]
    columns: [n]
  - id: 4
    title: Mean bias of the regressions in model 1
    where: { model: 1 }
    targets: [regressions]
    measures: [{ measure: bias, guides: [0] }]
    x: missing
    rows: [mechanism]
    columns: [n]
  - &efficiency
    id: 5
    title: Efficiency ratio of the loadings in model 1
    where: { model: 1 }
    methods: [sl-fiml, acml, mi-norm]
    targets: [loadings]
    measures: [{ measure: ese_ratio, label: ESE over TSML's, guides: [1] }]
    x: missing
    rows: [mechanism]
    columns: [n]
  - { <<: *efficiency, id: 6, title: Efficiency ratio of the loadings in model 2, where: { model: 2 } }
  - { <<: *efficiency, id: 7, title: Efficiency ratio of the regressions in model 1, targets: [regressions] }
  - { <<: *efficiency, id: 8, title: Efficiency ratio of the regressions in model 2, targets: [regressions], where: { model: 2 } }

published:
  file: published/savalei2017-tsml.csv
  measures:
    usable: { measure: usable_rate, times: 1000 }
    usable_imputations: { measure: mean, target: imputations }
    converged: { measure: converged_rate }
    outliers: { measure: outlier_rate, times: 1000 }
