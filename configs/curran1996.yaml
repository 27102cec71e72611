title: Curran, West and Finch (1996), tests of fit under non-normality
description: >
  The ML, Satorra-Bentler and ADF statistics of a three-factor model. The printed values are those of the replication by
  Miles, Miles and Shevlin (2024), github.com/jeremymiles/cwf_replication, tables 12 to 15, and not of the 1996 paper.
seed: 1996
replications: 1000

factors:
  spec: # the cross-loadings that the population has, and those that the model has
    1: { population: "", model: "" }
    2: { population: "", model: "f2 =~ y8; f3 =~ y5" }
    3: { population: "f2 =~ 0.35*y7; f3 =~ 0.35*y6", model: "" }
    4: { population: "f2 =~ 0.35*y7; f3 =~ 0.35*y6", model: "f2 =~ y8; f3 =~ y5" }
  shape:
    normal: { skewness: 0, kurtosis: 0 }
    moderate: { skewness: 2, kurtosis: 7 }
    severe: { skewness: 3, kurtosis: 21 }
  n: [100, 200, 500, 1000]

population:
  kind: model
  n: $n
  skewness: $shape.skewness
  kurtosis: $shape.kurtosis
  model: |
    f1 =~ 0.7*y1 + 0.7*y2 + 0.7*y3
    f2 =~ 0.7*y4 + 0.7*y5 + 0.7*y6
    f3 =~ 0.7*y7 + 0.7*y8 + 0.7*y9
    $spec.population
    f1 ~~ 1*f1 + 0.3*f2 + 0.3*f3; f2 ~~ 1*f2 + 0.3*f3; f3 ~~ 1*f3
    y1 ~~ 0.51*y1; y2 ~~ 0.51*y2; y3 ~~ 0.51*y3; y4 ~~ 0.51*y4; y5 ~~ 0.51*y5
    y6 ~~ 0.51*y6; y7 ~~ 0.51*y7; y8 ~~ 0.51*y8; y9 ~~ 0.51*y9

model: |
  f1 =~ y1 + y2 + y3
  f2 =~ y4 + y5 + y6
  f3 =~ y7 + y8 + y9
  $spec.model

methods: [ml, { kind: mlm, id: sb }, { kind: wls, id: adf }]
terms: [chisq, chisq.scaled, pvalue]
usable: { allow: [correlation_above_one, no_standard_errors] } # the source drops only negative variances

outcomes:
  statistic: { ml: chisq, sb: chisq.scaled, adf: chisq }

tables:
  - &table
    id: 12
    title: The right model
    where: { spec: 1 }
    measures: [{ measure: mean, target: statistic, digits: 2 }, { measure: rejection, digits: 2 }, usable_rate]
    rows: [shape, n]
    columns: [measure, method]
  - { <<: *table, id: 13, title: Two cross-loadings too many, where: { spec: 2 } }
  - { <<: *table, id: 14, title: Two cross-loadings omitted, where: { spec: 3 } }
  - { <<: *table, id: 15, title: Two too many and two omitted, where: { spec: 4 } }

figures:
  - { id: 1, title: Rejections of the right model, where: { spec: 1 }, measures: [{ measure: rejection, guides: [0.05] }], x: n, columns: [shape] }

published:
  file: published/curran1996.csv
  source: the replication by Miles, Miles and Shevlin (2024)
  measures: { "mean:chisq": { measure: mean, target: statistic } }
