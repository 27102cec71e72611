title: Missing items in a regression of one scale on another
seed: 1
replications: 500

# Every combination of levels is a cell. $name stands for the cell's level.
factors:
  n: [100, 300]
  missing: [0.1, 0.3]

# The complete data. "sim list" names the other kinds, and "sim list model" their keys.
population:
  kind: model
  n: $n
  unit_variances: true
  model: |
    FX =~ 0.5*x1 + 0.5*x2 + 0.8*x3 + 0.8*x4
    FY =~ 0.5*y1 + 0.5*y2 + 0.8*y3 + 0.8*y4
    FY ~ 0.5*FX

# Two items of each scale go missing, more often where its last item is high (MAR).
missingness:
  - { kind: logistic, items: x1..x2, given: x4, slopes: 1.5, rate: $missing }
  - { kind: logistic, items: y1..y2, given: y4, slopes: 1.5, rate: $missing }

# The analysis, in lavaan syntax. Its true values are derived from the population.
scales:
  X: mean(x1..x4)
  Y: mean(y1..y4)
model: Y ~ X

methods:
  - listwise
  - acml
  - tsml
  - { kind: mi-pmm, imputations: 20 }

# Without "tables", every cell and method is shown. To lay out your own, remove the # signs:
# tables:
#   - id: 1
#     title: Bias and coverage of the slope
#     targets: [Y~X]
#     measures: [bias, coverage]
#     rows: [n, missing]
#     columns: [measure, method]
