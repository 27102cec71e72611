extends: chen2020.yaml
title: Two-stage ML with a ridge prior, in the smallest samples of Chen, Savalei and Rhemtulla (2020)
description: >
  The paper's cells of 50 cases, where stage 1 often has no maximum. The prior has its default strength, which was chosen
  on other populations. The paper has no such method, so there is nothing to compare with.

factors: { n: [50] }

methods:
  - { kind: tsml, em: { tolerance: 1e-6, iterations: 500, units: raw } }
  - { kind: tsml, id: tsml-ridge, ridge: auto }
  - { kind: mi-pmm, imputations: 20, sweeps: 5, donors: 5, where: { items: continuous } }

tables:
  - &by-cell
    id: 1
    title: Usable fits in 1000
    methods: [tsml, tsml-ridge]
    measures: [{ measure: usable_rate, times: 1000, digits: 0 }]
    panels: [items]
    rows: [missing, mechanism]
    columns: [method]
  - id: 2
    title: The slope with continuous items, over the eight models
    where: { items: continuous }
    targets: [Y~X]
    measures: [bias, ese, coverage]
    rows: [missing, mechanism]
    columns: [measure, method]
  - { <<: *by-cell, id: 3, title: "Coverage of the slope, over the eight models", targets: [Y~X], measures: [coverage] }

figures:
  - id: 1
    title: The slope with continuous items and 25% missing
    where: { items: continuous, missing: 0.25 }
    targets: [Y~X]
    measures: [{ measure: bias, guides: [0] }, { measure: coverage, guides: [0.95] }]
    x: model
    rows: [mechanism]
    columns: [measure]

published: ~
