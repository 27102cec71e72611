title: A run from before adaptive quadrature, and before improper imputations were kept
seed: 1
replications: 2
factors:
  analysis:
    interaction: { model: "X =~ x1 + x2 + x3; Z =~ z1 + z2 + z3; y ~ X + Z + X:Z" }
    heywood: { model: "X =~ x1 + 0.9*x2" }
population:
  kind: model
  n: 100
  unit_variances: true
  model: X =~ 0.95*x1 + 0.95*x2 + 0.9*x3; Z =~ 0.8*z1 + 0.8*z2 + 0.8*z3; y ~ 0.3*X + 0.3*Z + 0.2*X:Z
missingness: [{ kind: mcar, items: x1, rate: 0.3 }]
model: $analysis.model
methods:
  - { kind: lms, where: { analysis: interaction } }
  - { kind: mi-norm, where: { analysis: heywood } }
