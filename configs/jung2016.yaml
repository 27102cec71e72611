title: Jung and Yoon (2016), finding non-invariant loadings in two groups
description: >
  The forward method: a Wald test of each loading's difference. The printed values are those of a public replication,
  github.com/LiPingYen/Measurement-Invariance, and not of the 2016 paper.
seed: 2016
replications: 1000

factors:
  pattern: # the second group's loadings of items 2 and 4
    baseline: { item2: 0.7, item4: 0.7, same: d2..d6, other: "" }
    small: { item2: 0.5, item4: 0.5, <<: &two { same: "d3, d5, d6", other: "d2, d4" } }
    large: { item2: 0.3, item4: 0.3, <<: *two }
    mixed: { item2: 0.4, item4: 0.2, <<: *two }
    nonuniform: { item2: 0.4, item4: 1.0, <<: *two }
  n: [250, 500, 1000]
  level: [0.95, 0.99]

population:
  kind: model
  n: $n
  groups: [one, two]
  model: |
    F =~ 0.7*y1 + c(0.7, $pattern.item2)*y2 + 0.7*y3 + c(0.7, $pattern.item4)*y4 + 0.7*y5 + 0.7*y6
    F ~~ c(1, 1.3)*F; F ~ c(0, 0.2)*1
    y1 ~~ 0.3*y1; y2 ~~ 0.3*y2; y3 ~~ 0.3*y3; y4 ~~ 0.3*y4; y5 ~~ 0.3*y5; y6 ~~ 0.3*y6
    y1 + y2 + y3 + y4 + y5 + y6 ~ 1*1

group: group
model: |
  F =~ 0.7*y1 + c(a2, b2)*y2 + c(a3, b3)*y3 + c(a4, b4)*y4 + c(a5, b5)*y5 + c(a6, b6)*y6
  y1 ~ c(i, i)*1; F ~ c(0, NA)*1
  d2 := a2 - b2; d3 := a3 - b3; d4 := a4 - b4; d5 := a5 - b5; d6 := a6 - b6

methods: [ml]
terms: [d2, d3, d4, d5, d6]

outcomes:
  false_positive: any(p($pattern.same) < 1 - $level)
  false_negative: any(p($pattern.other) >= 1 - $level)
  perfect: not false_positive and not false_negative

tables:
  - id: forward-metric
    title: Shares of replications with exactly the right items flagged, with an invariant one flagged, and with one missed
    targets: [perfect, false_positive, false_negative]
    measures: [mean]
    rows: [pattern, n]
    columns: [target, level]

published:
  file: published/jung2016.csv
  source: a public replication
  measures:
    perfect_recovery: { measure: mean, target: perfect }
    any_false_positive: { measure: mean, target: false_positive }
    any_false_negative: { measure: mean, target: false_negative }
