extends: chen2020.yaml
title: Chen, Savalei and Rhemtulla (2020), under INFERRED readings
description: >
  Not the paper's text. Each incomplete item depends on its own partner, and ACML prorates X but leaves out a case that
  lacks an item of Y. These readings were chosen after seeing the printed values, so their agreement is no independent
  evidence. No constant is fitted. mi-pmm, for which the paper prints no value, is left out.

missingness:
  - &partner { kind: cutoff, items: x1, given: x5, rate: $missing, tail: $mechanism.tail, strength: $mechanism.strength }
  - { <<: *partner, items: x2, given: x6 }
  - { <<: *partner, items: x3, given: x7 }
  - { <<: *partner, items: x4, given: x8 }
  - { <<: *partner, items: y1, given: y5 }
  - { <<: *partner, items: y2, given: y6 }
  - { <<: *partner, items: y3, given: y7 }
  - { <<: *partner, items: y4, given: y8 }

methods:
  - { kind: acml, min_answered: { Y: 8 } }
  - { kind: sl-fiml, em: &em { tolerance: 1e-6, iterations: 500, units: raw } }
  - { kind: tsml, em: *em }
  - { kind: mi-logreg, imputations: 20, sweeps: 5, where: { items: binary, model: [1, 8] } }

published:
  readings: inferred
  causes:
    - { measures: [nonconverged], text: cause unknown; the paper does not say what it counted as a failure }
