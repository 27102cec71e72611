extends: vanginkel2007.yaml
title: van Ginkel, van der Ark and Sijtsma (2007), under INFERRED readings
description: >
  Not the paper's text. The NMAR weights are mirrored in scales 3 and 4, and every two-way method has the predictive error
  variance. These readings were chosen after seeing the printed values, so their agreement is no independent evidence.
  No constant is fitted.

missingness:
  - kind: weighted
    items: i1..i40
    rate: $missing
    weights:
      - { given: Y, at_least: 2, weight: $mechanism.class }
      - { items: i5 i6 i15 i16 i25 i26 i35 i36, at_least: 3, weight: $mechanism.at0 }
      - { items: i3 i4 i13 i14 i27 i28 i37 i38, at_least: 3, weight: $mechanism.at1 }
      - { items: i1 i2 i11 i12 i29 i30 i39 i40, at_least: 3, weight: $mechanism.at2 }

methods:
  - original
  - listwise
  - &two-way { kind: tw-ss-tw, error_variance: predictive, imputations: 5, covariate: $covariate.variable, scores: $design.scores, midpoint: $design.midpoint }
  - { <<: *two-way, kind: tw-fl-tw }
  - { <<: *two-way, kind: tw-ss-od }
  - { <<: *two-way, kind: tw-fl-od }
  - { <<: *two-way, kind: tw-ss-bs }
  - { <<: *two-way, kind: tw-fl-bs }
  - { <<: *two-way, kind: tw-e }
  - { kind: mni, imputations: 5, covariate: $covariate.variable, scores: $design.scores, steps: 20 }

published:
  readings: inferred
  causes: [{ text: cause unknown }]
