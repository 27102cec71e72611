title: The strength of the ridge prior
description: >
  The default strength is a number of prior cases for each item. It is the least of those below with which, in every cell,
  at least 99% of fits are usable and at least 92% of intervals cover. If none does that, it is the usable one with the
  best coverage in its worst cell. None of these populations is in Chen, Savalei and Rhemtulla (2020).
seed: 1997
replications: 1000

factors:
  shape: # with 1/32 to 1/2 of a prior case for each item
    10 items: { x: x1..x5, y: y1..y5, gaps: x2..x5 y2..y5, n: 40, a: 0.3125, b: 0.625, c: 1.25, d: 2.5, e: 5 }
    24 items: { x: x1..x12, y: y1..y12, gaps: x5..x12 y5..y12, n: 80, a: 0.75, b: 1.5, c: 3, d: 6, e: 12 }
  strength: { weak: { within: 0.3, between: 0.1 }, strong: { within: 0.6, between: 0.4 } }
  missing: [0.1, 0.3]
  mechanism: { mcar: { slope: 0 }, mar: { slope: 1.5 } }

population:
  kind: normal
  n: $shape.n
  variables: $shape.x $shape.y
  correlations:
    - { within: $shape.x, r: $strength.within }
    - { within: $shape.y, r: $strength.within }
    - { between: [$shape.x, $shape.y], r: $strength.between }

missingness:
  - { kind: logistic, items: $shape.gaps, rate: $missing, given: x1, slopes: $mechanism.slope }

scales: { X: mean($shape.x), Y: mean($shape.y) }
model: Y ~ X
terms: [Y~X]
methods:
  - { kind: tsml, id: k32nd, ridge: $shape.a }
  - { kind: tsml, id: k16th, ridge: $shape.b }
  - { kind: tsml, id: k8th, ridge: $shape.c }
  - { kind: tsml, id: k4th, ridge: $shape.d }
  - { kind: tsml, id: khalf, ridge: $shape.e }

tables:
  - id: 1
    title: The slope, by prior cases for each item
    targets: [Y~X]
    measures: [usable_rate, coverage, bias]
    panels: [measure]
    rows: [shape, strength, missing, mechanism]
    columns: [method]
