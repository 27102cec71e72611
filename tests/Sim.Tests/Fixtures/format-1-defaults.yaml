# The methods' defaults in run format 1. Never change a value here.
ml: { information: auto }
fiml: &likelihood { information: auto, em: &em { tolerance: 1e-8, iterations: 10000, units: standard } }
sl-fiml: *likelihood
acml: *likelihood
tsml: { em: *em }
figls: { em: *em }
cpi: { em: *em }
lms: { em: *em, nodes: 16 }
mi-norm: &chained { imputations: 20, min_imputations: 2, information: auto, sweeps: 5 }
mi-logreg: *chained
mi-pmm: { <<: *chained, donors: 5 }
mni: { imputations: 20, min_imputations: 2, information: auto, steps: 20 }
tw-e: { imputations: 20, min_imputations: 2, information: auto, error_scale: 1 }
r: { timeout: 600 }
