# MLR with fit indices, the bootstrap of a mediation model, WLSMV, and FIML in two groups, by lavaan, on data like those of inference.yaml.
#
#   OPENBLAS_NUM_THREADS=1 Rscript inference.R DESIGN
#
# Prints CPU seconds per replication, without making the data. The bootstrap skips the fits that it has no use for.
suppressMessages(library(lavaan))
design <- commandArgs(trailingOnly = TRUE)[1]
factors <- "F1 =~ 0.7*x1 + 0.7*x2 + 0.7*x3; F2 =~ 0.7*x4 + 0.7*x5 + 0.7*x6; F3 =~ 0.7*x7 + 0.7*x8 + 0.7*x9
            F1 ~~ 0.4*F2 + 0.4*F3; F2 ~~ 0.4*F3"
errors <- paste(sprintf("x%d ~~ 0.51*x%d", 1:9, 1:9), collapse = "\n")

items <- function(rate, skewness = 2, kurtosis = 7) {
  x <- as.matrix(simulateData(paste(factors, errors, sep = "\n"), sample.nobs = 500, skewness = skewness, kurtosis = kurtosis))
  x[runif(length(x)) < rate] <- NA
  as.data.frame(x)
}
mlr <- function(data, draws) {
  fit <- sem("F1 =~ x1 + x2 + x3; F2 =~ x4 + x5 + x6; F3 =~ x7 + x8 + x9", data, estimator = "mlr", meanstructure = TRUE,
             missing = if (anyNA(data)) "ml" else "listwise")
  fitMeasures(fit, c("chisq.scaled", "srmr", "aic", "bic", outer(c("cfi", "tli", "rmsea", "rmsea.ci.lower", "rmsea.ci.upper"),
                                                                  c("", ".scaled", ".robust"), paste0)))
}
paths <- function() {
  x <- rnorm(200)
  m <- 0.4 * x + rnorm(200, sd = 0.92)
  data.frame(x, m, y = 0.4 * m + 0.1 * x + rnorm(200, sd = 0.89))
}
bootstrap <- function(model) function(data, draws) {
  fit <- sem(model, data, meanstructure = TRUE, fixed.x = FALSE, se = "bootstrap", bootstrap = draws, h1 = FALSE,
             baseline = FALSE, test = "none")
  parameterEstimates(fit, boot.ci.type = "perc")
}

ordered_items <- function() {
  scores <- sqrt(0.4) * rnorm(500) + sqrt(0.6) * matrix(rnorm(2000), 500)
  responses <- 0.7 * scores[, rep(1:4, each = 5)] + sqrt(0.51) * matrix(rnorm(10000), 500)
  setNames(as.data.frame(matrix(findInterval(responses, c(-1.5, -0.5, 0.5, 1.5)), 500)), paste0("x", 1:20))
}
# Neither side gives fit indices in the next two, so lavaan skips its baseline model.
wlsmv <- function(data, draws) {
  sem(sprintf("F%d =~ x%d", rep(1:4, each = 5), 1:20), data, ordered = TRUE, estimator = "wlsmv", baseline = FALSE)
}
groups <- function(data, draws) {
  sem("F1 =~ x1 + x2 + x3; F2 =~ x4 + x5 + x6; F3 =~ x7 + x8 + x9", cbind(data, g = rep(1:2, each = 250)), group = "g",
      group.equal = c("loadings", "intercepts"), missing = "ml", baseline = FALSE)
}

set.seed(1)
work <- switch(design,
  "mlr-complete" = list(mlr, replicate(20, items(0), simplify = FALSE)),
  "mlr-missing" = list(mlr, replicate(10, items(0.15), simplify = FALSE)),
  "wlsmv" = list(wlsmv, replicate(5, ordered_items(), simplify = FALSE)),
  "groups" = list(groups, replicate(5, items(0.15, NULL, NULL), simplify = FALSE)),
  "bootstrap" = list(bootstrap("m ~ a*x; y ~ b*m + x; ab := a*b"), list(paths())),
  "bootstrap-constrained" = list(bootstrap("m ~ a*x; y ~ a*m + x; ab := a*a"), list(paths())))
for (i in 1:2) suppressWarnings(work[[1]](work[[2]][[1]], 5))  # untimed: the first call loads code, and the second compiles it
time <- system.time(suppressWarnings(lapply(work[[2]], work[[1]], 1000)))
cat(sprintf("method,cpu_seconds\n%s,%.4f\n", design, (time[["user.self"]] + time[["sys.self"]]) / length(work[[2]])))
