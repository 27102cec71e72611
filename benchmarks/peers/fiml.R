# FIML of a three-factor model by OpenMx and by lavaan, on data like those of fiml.yaml.
#
#   OPENBLAS_NUM_THREADS=1 Rscript fiml.R REPLICATIONS
#
# Prints CPU seconds per fit with standard errors. Neither program fits the saturated model here, though Sim does.
suppressMessages({ library(lavaan); library(OpenMx) })
invisible(mxOption(NULL, "Number of Threads", 1))
replications <- as.integer(commandArgs(trailingOnly = TRUE)[1])
items <- paste0("x", 1:9)
factors <- paste0("F", 1:3)
sigma <- (diag(0.6, 3) + 0.4) %x% matrix(0.49, 3, 3)
diag(sigma) <- 1

generate <- function() {
  x <- matrix(rnorm(500 * 9), 500) %*% chol(sigma)
  x[runif(length(x)) < 0.15] <- NA
  setNames(as.data.frame(x), items)
}

programs <- list(
  OpenMx = function(data) mxRun(silent = TRUE, mxModel(
    type = "RAM", manifestVars = items, latentVars = factors, mxData(data, "raw"),
    lapply(1:3, function(f) mxPath(factors[f], items[3 * f - 2:0], free = c(FALSE, TRUE, TRUE), values = 1)),
    mxPath(factors, arrows = 2, connect = "unique.pairs", values = c(0.5, 0.2, 0.2, 0.5, 0.2, 0.5)),
    mxPath(items, arrows = 2, values = 0.5), mxPath("one", items))),
  lavaan = function(data) sem("F1 =~ x1 + x2 + x3; F2 =~ x4 + x5 + x6; F3 =~ x7 + x8 + x9", data,
                              missing = "ml", test = "none", h1 = FALSE, baseline = FALSE))

set.seed(1)
samples <- replicate(replications, generate(), simplify = FALSE)
cat("method,cpu_seconds\n")
for (name in names(programs)) {
  for (i in 1:2) programs[[name]](samples[[1]])  # untimed: the first call loads code, and the second compiles it
  time <- system.time(lapply(samples, programs[[name]]))
  cat(sprintf("%s,%.4f\n", name, (time[["user.self"]] + time[["sys.self"]]) / replications))
}
