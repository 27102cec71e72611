title: van Ginkel, van der Ark and Sijtsma (2007), two-way imputation of item scores in multidimensional tests
description: >
  Forty items in four scales, imputed five times and then analysed with alpha, H and Mokken's item selection.
  British Journal of Mathematical and Statistical Psychology 60, 315-337.
seed: 2007
replications: 100

factors:
  rho: # the correlations of the traits 1-2 and 3-4, 1-3 and 2-4, 1-4 and 2-3
    0: { a: 0, b: 0, c: 0 }
    0.24: { a: 0.24, b: 0.24, c: 0.24 }
    0.5: { a: 0.5, b: 0.5, c: 0.5 }
    unequal: { a: 0, b: 0.24, c: 0.5 }
  n: [300, 1000]
  missing: [0.01, 0.05, 0.15]
  mechanism: # the weight of class 2, and of a score of 3 or 4 on an item at location 0, 1 or 2
    mcar: { class: 1, at0: 1, at1: 1, at2: 1 }
    mar: { class: 2, at0: 1, at1: 1, at2: 1 }
    nmar1: { class: 1, at0: 2, at1: 4, at2: 6 }
    nmar2: { class: 2, at0: 2, at1: 4, at2: 6 }
  covariate:
    used: { variable: Y }
    ignored: { variable: ~ }
common_random_numbers: [rho] # the paper's analysis of variance treats rho as a repeated measure

designs:
  main:
    factors: { rho: [0, 0.24, 0.5] }
    methods: [original, listwise, tw-ss-tw, tw-fl-tw, tw-ss-od, tw-fl-od, tw-e, mni]
    values: &ordinal { scores: [0, 4], midpoint: 2 }
  unequal:
    factors: { n: 1000, missing: 0.05, mechanism: mar, covariate: used }
    methods: &six [tw-ss-tw, tw-fl-tw, tw-ss-od, tw-fl-od, tw-e, mni]
    values: *ordinal
  normal:
    factors: { rho: [], n: 1000, missing: 0.05, mechanism: mcar, covariate: [] }
    methods: [original, tw-ss-tw, tw-fl-tw, tw-ss-od, tw-fl-od, tw-e, mni]
    values: { scores: all, midpoint: 0 }
    replications: 1000
    population:
      kind: normal
      n: $n
      variables: i1..i40
      correlations: # the paper states 0.5, but its Table 11 follows only from 0.3
        - { within: i1..i10, r: 0.3 }
        - { within: i11..i20, r: 0.3 }
        - { within: i21..i30, r: 0.3 }
        - { within: i31..i40, r: 0.3 }
    missingness: [{ kind: weighted, items: i1..i40, rate: $missing }]
    scaling: { statistics: [alpha] }
  bootstrap:
    factors: { rho: [0, 0.24, 0.5], missing: 0.15, mechanism: mar, covariate: used }
    methods: &extensions [tw-ss-tw, tw-fl-tw, tw-ss-od, tw-fl-od, tw-ss-bs, tw-fl-bs]
    values: *ordinal

population:
  kind: mplt
  n: $n
  traits: { T1: i1..i10, T2: i11..i20, T3: i21..i30, T4: i31..i40 }
  correlations:
    - { within: [T1, T2], r: $rho.a }
    - { within: [T3, T4], r: $rho.a }
    - { within: [T1, T3], r: $rho.b }
    - { within: [T2, T4], r: $rho.b }
    - { within: [T1, T4], r: $rho.c }
    - { within: [T2, T3], r: $rho.c }
  class_variable: Y
  class_means: [-0.25, 0.25]
  slopes: [0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2,
           2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5, 2, 0.5]
  locations: [2, 2, 1, 1, 0, 0, -1, -1, -2, -2, 2, 2, 1, 1, 0, 0, -1, -1, -2, -2,
              2, 2, 1, 1, 0, 0, -1, -1, -2, -2, 2, 2, 1, 1, 0, 0, -1, -1, -2, -2]
  steps: [-0.75, -0.25, 0.25, 0.75]

missingness:
  - kind: weighted
    items: i1..i40
    rate: $missing
    weights:
      - { given: Y, at_least: 2, weight: $mechanism.class }
      - { items: i5 i6 i15 i16 i25 i26 i35 i36, at_least: 3, weight: $mechanism.at0 }
      - { items: i3 i4 i13 i14 i23 i24 i33 i34, at_least: 3, weight: $mechanism.at1 }
      - { items: i1 i2 i11 i12 i21 i22 i31 i32, at_least: 3, weight: $mechanism.at2 }

scales: { S1: sum(i1..i10), S2: sum(i11..i20), S3: sum(i21..i30), S4: sum(i31..i40) }
groups: { alpha: ["alpha[*]"], H: ["H[*]"] }
terms: [alpha, H, class_error]

methods:
  - original
  - listwise
  - &two-way { kind: tw-ss-tw, imputations: 5, covariate: $covariate.variable, scores: $design.scores, midpoint: $design.midpoint }
  - { <<: *two-way, kind: tw-fl-tw }
  - { <<: *two-way, kind: tw-ss-od }
  - { <<: *two-way, kind: tw-fl-od }
  - { <<: *two-way, kind: tw-ss-bs }
  - { <<: *two-way, kind: tw-fl-bs }
  - { <<: *two-way, kind: tw-e }
  - { kind: mni, imputations: 5, covariate: $covariate.variable, scores: $design.scores, steps: 20 }

tables:
  - id: 6
    title: Analysis of variance of the bias in alpha
    where: { design: main }
    methods: *six
    targets: [alpha]
    anova: { between: [n], effects: [method, missing, "method:missing", "method:rho"] }
  - &by-rate
    id: 7
    title: Bias in alpha, times 1000
    where: { design: main }
    methods: *six
    targets: [alpha]
    measures: &bias [{ label: M, measure: bias, times: 1000, digits: 1 }, { label: SD, measure: pooled_sd, times: 1000, digits: 1 }]
    rows: [missing, method]
    columns: [rho, measure]
    margins: [missing, method, rho]
  - { <<: *by-rate, id: 8, title: "Bias in H, times 1000", targets: [H] }
  - <<: *by-rate
    id: 9
    title: Classification error, in items
    targets: [class_error]
    measures: &errors [{ label: M, measure: mean, digits: 2 }, { label: SD, measure: pooled_sd, digits: 2 }]
  - id: 10
    title: Bias in alpha and H, times 1000, and classification error with unequal correlations
    where: { design: unequal }
    measures:
      - { label: alpha, measure: bias, target: alpha, times: 1000, digits: 1 }
      - { label: SD of alpha, measure: pooled_sd, target: alpha, times: 1000, digits: 1 }
      - { label: H, measure: bias, target: H, times: 1000, digits: 1 }
      - { label: SD of H, measure: pooled_sd, target: H, times: 1000, digits: 1 }
      - { label: classification error, measure: mean, target: class_error, digits: 2 }
      - { label: SD of classification error, measure: pooled_sd, target: class_error, digits: 2 }
    panels: [measure]
    rows: [method]
    columns: [rho]
  - id: 11
    title: Coverage in percent, and bias in alpha times 1000, with normal items
    where: { design: normal }
    targets: ["alpha[S1]", "alpha[S2]", "alpha[S3]", "alpha[S4]"]
    measures:
      - { measure: coverage, times: 100, digits: 1 }
      - { label: M, measure: bias, times: 1000, digits: 1 }
      - { label: SD, measure: pooled_sd, times: 1000, digits: 1 }
    rows: [method]
    columns: [target, measure]
  - id: 12
    title: Bias in alpha and H, times 1000, with the bootstrap methods
    where: { design: bootstrap }
    targets: [alpha, H]
    measures: *bias
    rows: [method]
    columns: [target, measure]
  - id: 13
    title: Classification error with the bootstrap methods, in items
    where: { design: bootstrap }
    methods: *extensions
    targets: [class_error]
    measures: *errors
    rows: [n, method]
    columns: [rho, measure]
    margins: [n, method, rho]
  - id: anova-unequal
    title: Analysis of variance of the bias with unequal correlations
    where: { design: unequal }
    targets: [alpha, H]
    anova: { effects: [method, "method:rho"] }
  - id: anova-bootstrap
    title: Analysis of variance of the bias with the bootstrap methods
    where: { design: bootstrap }
    targets: [alpha, H]
    anova: { between: [n], effects: [method] }
  - id: listwise
    title: Listwise deletion beside the data before deletion
    where: { design: main }
    methods: [original, listwise]
    measures:
      - { label: usable %, measure: usable_rate, times: 100, digits: 0 }
      - { label: bias in alpha x 1000, measure: bias, target: alpha, times: 1000, digits: 1 }
      - { label: classification error, measure: mean, target: class_error, digits: 2 }
    rows: [n, missing]
    columns: [method, measure]

published:
  file: published/vanginkel2007.csv
  methods: [tw-ss-tw, tw-fl-tw, tw-ss-od, tw-fl-od, tw-ss-bs, tw-fl-bs, tw-e, mni]
  measures:
    bias_sd: { measure: pooled_sd }
    class_error: { measure: mean, target: class_error }
    class_error_sd: { measure: pooled_sd, target: class_error }
  causes: # those before the last differ under the inferred readings too
    - { tables: [6], measures: [anova_f], text: "probably the error variance; cause unknown for the effect of missing" }
    - { measures: [bias_sd], methods: [tw-fl-tw, tw-fl-od], where: { missing: 0.15 }, text: "cause unknown; the paper does not define the overall mean of tw-fl" }
    - { tables: [7, 9], methods: [tw-fl-tw], where: { missing: 0.15, rho: 0 }, text: "cause unknown; the paper does not define the overall mean of tw-fl" }
    - { tables: [9], methods: [tw-e, mni], where: { missing: 0.15, rho: 0.5 }, text: cause unknown }
    - { tables: [9], measures: [class_error_sd], methods: [tw-ss-od], where: { missing: 0.05, rho: 0.5 }, text: cause unknown }
    - { tables: [13], methods: [tw-fl-tw, tw-fl-bs], where: { rho: 0.5 }, text: cause unknown }
    - { tables: [text], targets: [H], where: { design: bootstrap }, text: cause unknown }
    - { text: "probably the error variance or the NMAR weights, since it agrees under the inferred readings" }
