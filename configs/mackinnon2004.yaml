title: MacKinnon, Lockwood and Williams (2004), intervals for an indirect effect
description: >
  Study 2. The printed values are the paper's table 5, model-transcribed from the image of it in
  github.com/replisims/mackinnon-2004. The design is that of the replication report there.
seed: 2004
replications: 1000

factors:
  path:
    zero: { a: 0, b: $b }
    nonzero: { a: $pair.a, b: $pair.b }
  b: [0, 0.14, 0.39, 0.59]
  pair:
    small-small: { a: 0.14, b: 0.14 }
    small-medium: { a: 0.14, b: 0.39 }
    small-large: { a: 0.14, b: 0.59 }
    medium-medium: { a: 0.39, b: 0.39 }
    medium-large: { a: 0.39, b: 0.59 }
    large-large: { a: 0.59, b: 0.59 }
  n: [25, 50, 100, 200]
nested:
  b: { path: zero }
  pair: { path: nonzero }

population:
  kind: model
  n: $n
  model: |
    m ~ $path.a*x; y ~ $path.b*m
    x ~~ 1*x; m ~~ 1*m; y ~~ 1*y

model: m ~ a*x; y ~ b*m + x; ab := a*b
terms: [ab]
measures: { intervals: normal }

methods: # ml has the estimates of ols, and the quicker bootstrap
  - { id: z, kind: ols }
  - { id: product, kind: ols, intervals: meeker } # the paper's M, without its tables' rounding
  - { id: jackknife, kind: ols, intervals: jackknife }
  - { id: boot-percentile, kind: ml, intervals: percentile, draws: 1000 }
  - { id: boot-bc, kind: ml, intervals: bias-corrected, draws: 1000 }
  - { id: monte-carlo, kind: ols, intervals: monte-carlo }

tables:
  - id: 5
    title: Type I error and power, averaged over the paths
    targets: [ab]
    measures: [rejection]
    rows: [path, method]
    columns: [n]
  - id: sides
    title: Shares of intervals that miss the effect, on each side
    targets: [ab]
    measures: [miss_below, miss_above]
    rows: [path, method]
    columns: [n, measure]

published:
  file: published/mackinnon2004.csv
  source: the paper's table, as a replication shows it
