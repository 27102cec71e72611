title: Flora and Curran (2004), full and robust WLS for ordinal items
description: >
  Factor models of five-point items whose latent responses are skewed. The printed values are those of the replication by
  Wang and Alter (2021), github.com/replisims/Flora_Curran_2004, tables 4 to 9, and not of the 2004 paper.
seed: 2004
replications: 1000

factors:
  model:
    1:
      df: 5
      items: x1..x5
      population: f1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4 + 0.7*x5
      fitted: f1 =~ x1 + x2 + x3 + x4 + x5
    2:
      df: 35
      items: x1..x10
      population: f1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4 + 0.7*x5 + 0.7*x6 + 0.7*x7 + 0.7*x8 + 0.7*x9 + 0.7*x10
      fitted: f1 =~ x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10
    3:
      df: 34
      items: x1..x10
      population: |
        f1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4 + 0.7*x5
        f2 =~ 0.7*x6 + 0.7*x7 + 0.7*x8 + 0.7*x9 + 0.7*x10
        f1 ~~ 0.3*f2
      fitted: |
        f1 =~ x1 + x2 + x3 + x4 + x5
        f2 =~ x6 + x7 + x8 + x9 + x10
    4:
      df: 169
      items: x1..x20
      population: |
        f1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4 + 0.7*x5 + 0.7*x6 + 0.7*x7 + 0.7*x8 + 0.7*x9 + 0.7*x10
        f2 =~ 0.7*x11 + 0.7*x12 + 0.7*x13 + 0.7*x14 + 0.7*x15 + 0.7*x16 + 0.7*x17 + 0.7*x18 + 0.7*x19 + 0.7*x20
        f1 ~~ 0.3*f2
      fitted: |
        f1 =~ x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10
        f2 =~ x11 + x12 + x13 + x14 + x15 + x16 + x17 + x18 + x19 + x20
  n: [100, 200, 500, 1000]
  shape:
    s0.00k0.00: { skewness: 0, kurtosis: 0, lowest: -1.645 }
    s0.75k1.75: { skewness: 0.75, kurtosis: 1.75, lowest: -1.645 }
    s0.75k3.75: { skewness: 0.75, kurtosis: 3.75, lowest: -1.645 }
    s1.25k1.75: { skewness: 1.25, kurtosis: 1.75, lowest: -1.125 }
    s1.25k3.75: { skewness: 1.25, kurtosis: 3.75, lowest: -1.645 }

population:
  kind: model
  n: $n
  model: $model.population
  unit_variances: true
  skewness: $shape.skewness
  kurtosis: $shape.kurtosis
  thresholds: [$shape.lowest, -0.643, 0.643, 1.645]

model: $model.fitted
ordered: $model.items
std_lv: true

methods: # as lavaan does, they leave out a category that a sample lacks
  - { kind: wls, empty_categories: drop, where: [{ model: [1, 2, 3] }, { n: [500, 1000] }] }
  - { kind: wlsmv, empty_categories: drop }

groups: { loadings: ["*=~*"] }
terms: [loadings, chisq, chisq.scaled, pvalue]
usable: { first: 500 } # the source draws again after a failure or a loading beyond 1

outcomes:
  statistic: { wls: chisq, wlsmv: chisq.scaled }
true_values: { statistic: $model.df }

tables:
  - &tests
    id: 4
    title: The test of fit, one factor with five items
    where: { model: 1 }
    measures:
      - { measure: mean, target: statistic, digits: 2 }
      - { measure: ese, target: statistic, digits: 2 }
      - { measure: relative_bias, target: statistic }
      - rejection
    rows: [n, shape]
    columns: [method, measure]
  - { <<: *tests, id: 5, title: "The test of fit, one factor with ten items", where: { model: 2 } }
  - { <<: *tests, id: 6, title: "The test of fit, two factors with five items each", where: { model: 3 } }
  - { <<: *tests, id: 7, title: "The test of fit, two factors with ten items each", where: { model: 4 } }
  - &loadings
    <<: *tests
    id: 8
    title: Loadings, one factor with five items
    targets: [loadings]
    measures: [mean, pooled_sd, relative_bias]
  - { <<: *loadings, id: 9, title: "Loadings, one factor with ten items", where: { model: 2 } }

published:
  file: published/flora2004.csv
  source: the replication by Wang and Alter (2021)
  replications: 500
  measures:
    "mean:chisq": { measure: mean, target: statistic }
    "ese:chisq": { measure: ese, target: statistic }
    "relative_bias:chisq": { measure: relative_bias, target: statistic }
  causes:
    - measures: [ese]
      text: >
        the statistic has heavy tails, so its SD has 1.4 to 2 times the Monte Carlo error that the verdict assumes. With that
        error the value agrees
