title: Cham, Reshetnyak, Rosenfeld and Breitbart (2017), FIML for latent variable interactions
description: >
  An interaction of two factors, estimated by product indicators and by LMS when one factor's indicators are incomplete.
  Multivariate Behavioral Research 52(1).
seed: 52
replications: 1200

factors:
  sr2: # the share of the outcome's variance that the interaction explains
    0: { g3: 0, zeta: 343 }
    0.05: { g3: 4.43, zeta: 318.5 }
    0.10: { g3: 6.26, zeta: 294 }
  n: [100, 200, 500, 1000, 5000]
  missing: # the chances of deletion by quarter of the driver
    0: { rate: 0 }
    0.15: { rate: 0.15, linear: [0.075, 0.125, 0.175, 0.225], convex: [0.25, 0.05, 0.05, 0.25] }
    0.25: { rate: 0.25, linear: [0.10, 0.20, 0.30, 0.40], convex: [0.40, 0.10, 0.10, 0.40] } # the paper's Table 3 repeats the linear ones
  mechanism: [none, mcar, mar]
  scenario: # under mar: the chances, and the drivers of x1, x2 and x3
    1: { chances: $missing.linear }
    2: { chances: $missing.convex }
    3: { chances: $missing.linear, x1: z1, x2: z2, x3: z3 }
    4: { chances: $missing.linear, x1: z2, x2: z3, x3: z1 }
    5: { chances: $missing.convex, x1: z1, x2: z2, x3: z3 }
    6: { chances: $missing.convex, x1: z2, x2: z3, x3: z1 }
nested:
  scenario: { mechanism: [mcar, mar] }
exclude:
  - { missing: 0, mechanism: [mcar, mar] }
  - { missing: [0.15, 0.25], mechanism: none }
  - { mechanism: mcar, scenario: [3, 4, 5, 6] }

population:
  kind: model
  n: $n
  model: |
    X =~ 1*x1 + 1*x2 + 1*x3
    Z =~ 1*z1 + 1*z2 + 1*z3
    Y =~ 1*y1 + 1*y2 + 1*y3
    Y ~ 10*1 + 7*X + 7*Z + $sr2.g3*X:Z
    X ~~ 1*X + 0.5*Z; Z ~~ 1*Z; Y ~~ $sr2.zeta*Y
    x1 + x2 + x3 + z1 + z2 + z3 ~ 5*1
    x1 ~~ 1.29*x1; x2 ~~ 1.29*x2; x3 ~~ 1.29*x3
    z1 ~~ 1.29*z1; z2 ~~ 1.29*z2; z3 ~~ 1.29*z3
    y1 ~~ 630*y1; y2 ~~ 630*y2; y3 ~~ 630*y3

missingness:
  - { kind: block, items: x1..x3, rate: $missing.rate, where: { mechanism: mcar, scenario: 1 } }
  - &mcar { kind: block, items: x1, rate: $missing.rate, where: { mechanism: mcar, scenario: 2 } }
  - { <<: *mcar, items: x2 }
  - { <<: *mcar, items: x3 }
  - { kind: quantile, items: x1..x3, together: true, given: z1..z3, chances: $scenario.chances, where: { mechanism: mar, scenario: [1, 2] } }
  - &mar { kind: quantile, items: x1, given: $scenario.x1, chances: $scenario.chances, where: { mechanism: mar, scenario: [3, 4, 5, 6] } }
  - { <<: *mar, items: x2, given: $scenario.x2 }
  - { <<: *mar, items: x3, given: $scenario.x3 }

model: |
  X =~ x1 + x2 + x3
  Z =~ z1 + z2 + z3
  Y =~ y1 + y2 + y3
  Y ~ X + Z + X:Z
terms: [y1~1, Y~X, Y~Z, "Y~X:Z"] # the paper's g0, g1, g2 and g3

methods: [cpi, gapi, upi, { kind: lms, nodes: 16 }]

usable: { first: 1000 }
measures: { se_ratio: mean }

tables:
  - &interaction
    id: 4
    title: Mean squared error of the interaction, averaged over scenarios
    where: { sr2: [0.05, 0.10] }
    targets: ["Y~X:Z"]
    measures: [mse]
    panels: [sr2]
    rows: [n, missing]
    columns: [mechanism, method]
  - { <<: *interaction, id: 5, title: "Mean standard error over the SD of the interaction, averaged over scenarios", measures: [se_ratio] }
  - { <<: *interaction, id: 6, title: "Coverage of the interaction in percent, averaged over scenarios", measures: [{ measure: coverage, times: 100, digits: 1 }] }
  - { <<: *interaction, id: bias, title: "Relative bias of the interaction, averaged over scenarios", measures: [relative_bias] }
  - id: convergence
    title: Usable replications in percent
    measures: [{ measure: usable_rate, times: 100, digits: 1 }]
    rows: [n]
    columns: [missing, method]
    margins: [n, missing]
  - id: lower-order
    title: The lower-order effects at sr2 = 0.10, averaged over scenarios
    where: { sr2: 0.10 }
    targets: [y1~1, Y~X, Y~Z]
    measures: [relative_bias, se_ratio, coverage]
    panels: [target, measure]
    rows: [n, missing]
    columns: [mechanism, method]

figures:
  - id: 1
    title: Mean estimate of the interaction, with a band of 5% around its true value
    targets: ["Y~X:Z"]
    measures: [{ measure: mean, band: 0.05 }]
    x: n
    rows: [sr2]
    columns: [mechanism, missing]
  - id: 2
    title: Type I error of the test of the interaction, averaged over n
    where: { sr2: 0 }
    targets: ["Y~X:Z"]
    measures: [{ measure: rejection, guides: [0.036, 0.064] }]
    x: missing
    columns: [mechanism]
  - id: 3
    title: Power of the test of the interaction, averaged over n
    where: { sr2: [0.05, 0.10] }
    targets: ["Y~X:Z"]
    measures: [{ measure: rejection, label: power }]
    x: missing
    rows: [sr2]
    columns: [mechanism]

published:
  file: published/cham2017.csv
  measures:
    usable: { measure: usable_rate }
