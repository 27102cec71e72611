extends: vanginkel2007.yaml
title: van Ginkel, van der Ark and Sijtsma (2007), with a FITTED error variance
description: >
  Not a reproduction. The error variance that the paper prints does not give its results for tw-ss and tw-fl.
  Here it is multiplied by 1.35, a factor that was fitted to the paper's Tables 7, 8 and 12 and has no derivation.

methods:
  - original
  - listwise
  - &fitted { kind: tw-ss-tw, error_scale: 1.35, imputations: 5, covariate: $covariate.variable, scores: $design.scores, midpoint: $design.midpoint }
  - { <<: *fitted, kind: tw-fl-tw }
  - { <<: *fitted, kind: tw-ss-od }
  - { <<: *fitted, kind: tw-fl-od }
  - { <<: *fitted, kind: tw-ss-bs }
  - { <<: *fitted, kind: tw-fl-bs }
  - { <<: *fitted, kind: tw-e, error_scale: 1 }
  - { kind: mni, imputations: 5, covariate: $covariate.variable, scores: $design.scores, steps: 20 }

published:
  readings: fitted
  causes: [{ text: cause unknown; the fitted factor does not account for it }]
