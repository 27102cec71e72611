extends: savalei2017-tsml.yaml
title: Savalei and Rhemtulla (2017), full-information GLS against two-stage ML
description: >
  The design of savalei2017-tsml, with the two estimators that share a first stage.
  Frontiers in Psychology 8:767, doi:10.3389/fpsyg.2017.00767.
seed: 767 # the two papers did not print the same samples twice

methods: [figls, tsml]
usable: { allow: [] } # here the text excludes negative variances, and no table says otherwise
measures: { ese_divisor: n }

tables:
  - id: 1
    title: True values of the analysis model
    targets: [F1=~p1, F1=~p2, F1=~p3, p1~~p1, p2~~p2, p3~~p3, F2~F1, F3~F2]
    note: The parcels of F2 and F3 have the values of those of F1. All intercepts are 0.
    measures: [{ label: raw, measure: true_value, digits: 4 }, { label: standardized, measure: true_standardized }]
    columns: [model, measure]
  - id: 2
    title: Usable replications per 1000
    measures: [{ measure: usable_rate, times: 1000, digits: 0 }]
    <<: &layout { panels: [model], rows: [n, missing], columns: [mechanism, method] }
  - id: 3
    title: Mean bias
    measures: [bias]
    <<: &groups { targets: [loadings, regressions], panels: [target, model], rows: [n, missing], columns: [mechanism, method] }
  - { <<: *groups, id: 4, title: Mean empirical standard error, measures: [ese] }
  - { <<: *groups, id: 5, title: Mean root mean squared error, measures: [rmse] }
  - { <<: *groups, id: 6, title: Mean coverage of 95% intervals, measures: [coverage] }
  - { <<: *layout, id: 7, title: Type I error of the test of fit, measures: [rejection] }

figures: [] # the paper's two figures are path diagrams

published:
  file: published/savalei2017-figls.csv
