title: The models and data of inference.R
replications: 10000

designs:
  mlr-complete: &factors
    population: &items
      kind: model
      n: 500
      unit_variances: true
      skewness: 2
      kurtosis: 7
      model: |
        F1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3
        F2 =~ 0.7*x4 + 0.7*x5 + 0.7*x6
        F3 =~ 0.7*x7 + 0.7*x8 + 0.7*x9
        F1 ~~ 0.4*F2 + 0.4*F3; F2 ~~ 0.4*F3
    model: F1 =~ x1 + x2 + x3; F2 =~ x4 + x5 + x6; F3 =~ x7 + x8 + x9
    fit_measures: true
    methods: [mlr]
  mlr-missing:
    <<: *factors
    missingness: [{ kind: mcar, items: x1..x9, rate: 0.15 }]
  bootstrap: &mediation
    replications: 3000
    population: { kind: model, n: 200, unit_variances: true, model: m ~ 0.4*x; y ~ 0.4*m + 0.1*x }
    model: m ~ a*x; y ~ b*m + x; ab := a*b
    methods: [ml]
  bootstrap-constrained:
    <<: *mediation
    replications: 500
    model: m ~ a*x; y ~ a*m + x; ab := a*a
  wlsmv:
    replications: 1500
    population:
      kind: model
      n: 500
      unit_variances: true
      thresholds: [-1.5, -0.5, 0.5, 1.5]
      model: |
        F1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3 + 0.7*x4 + 0.7*x5
        F2 =~ 0.7*x6 + 0.7*x7 + 0.7*x8 + 0.7*x9 + 0.7*x10
        F3 =~ 0.7*x11 + 0.7*x12 + 0.7*x13 + 0.7*x14 + 0.7*x15
        F4 =~ 0.7*x16 + 0.7*x17 + 0.7*x18 + 0.7*x19 + 0.7*x20
        F1 ~~ 0.4*F2 + 0.4*F3 + 0.4*F4; F2 ~~ 0.4*F3 + 0.4*F4; F3 ~~ 0.4*F4
    model: |
      F1 =~ x1 + x2 + x3 + x4 + x5; F2 =~ x6 + x7 + x8 + x9 + x10
      F3 =~ x11 + x12 + x13 + x14 + x15; F4 =~ x16 + x17 + x18 + x19 + x20
    ordered: x1..x20
    methods: [wlsmv]
  groups:
    replications: 5000
    population: { <<: *items, n: 250, groups: [one, two], skewness: 0, kurtosis: 0 }
    missingness: [{ kind: mcar, items: x1..x9, rate: 0.15 }]
    model: F1 =~ x1 + x2 + x3; F2 =~ x4 + x5 + x6; F3 =~ x7 + x8 + x9
    group: group
    group_equal: [loadings, intercepts]
    methods: [fiml]

methods: [mlr, wlsmv, fiml, { kind: ml, intervals: percentile, draws: 1000 }]
