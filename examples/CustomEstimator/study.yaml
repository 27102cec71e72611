title: Mean substitution against FIML
replications: 500
factors:
  missing: [0.1, 0.4]
population: { kind: normal, n: 200, variables: [x, y], correlations: [{ within: [x, y], r: 0.5 }] }
missingness: [{ kind: mcar, items: y, rate: $missing }]
model: y ~ x
methods: [fiml, mean-substitution]
