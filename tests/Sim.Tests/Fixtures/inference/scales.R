# The package twostage, on sums of items.
items <- incomplete[c("a1", "a2", "a3", "b1", "b2", "b3", "t2", "t3")]
model <- text_of("composites")
weights <- rbind(A = c(1, 1, 1, 0, 0, 0, 0, 0), B = c(0, 0, 0, 1, 1, 1, 0, 0), T = c(0, 0, 0, 0, 0, 0, 1, 1))
colnames(weights) <- names(items)
weights <- weights[lavNames(model), ]
scales_call <- function(method) fit_call("incomplete", "composites", method, "--scales scales.txt")
two_stage <- function(first) {
  twostage::twostage(items, model, C = weights, runcommand = first, runcommand2 = "sample.cov.rescale = FALSE")
}
of_stage_two <- function(fit) {
  all <- unclass(lavaan::fitMeasures(fit, fm.args = list(standard.test = "standard", scaled.test = "satorra.bentler")))
  function(wanted) values(wanted, all[wanted])
}

fit <- two_stage("estimator = 'ML'")
record("tsml", scales_call("tsml"), estimates(fit), standardized(fit), of_stage_two(fit)(indices))
fit <- two_stage("estimator = 'MLR'")
record("tsml-robust", scales_call("tsml-robust"), estimates(fit), standardized(fit), of_stage_two(fit)(c(tests, indices)))

of_scales <- function(table) table$lhs %in% c("A", "B", "T") & table$rhs %in% c("A", "B", "T", "")
for (estimator in c("ml", "mlr")) {
  fit <- suppressWarnings(lavaan(suppressMessages(PIM_syntax(model, weights)), items, missing = "ml", estimator = estimator))
  baseline <- suppressWarnings(lavaan(PIM_syntax_base(model, weights, exog_cov = FALSE), items, missing = "ml", estimator = estimator))
  all <- unclass(fitMeasures(fit, baseline.model = baseline))
  wanted <- intersect(c(tests, "cfi", "cfi.scaled", "cfi.robust", "rmsea", "rmsea.robust", "baseline.chisq", "aic"), names(all))
  record(paste0("pim-", estimator), paste0(scales_call("pim"), " --set estimator=", estimator),
         estimates(fit, of_scales), values(wanted, all[wanted]))
}

filled <- as.data.frame(lapply(incomplete, function(x) replace(x, is.na(x), mean(x, na.rm = TRUE))))
record("si-mean", fit_call("incomplete", "free", "si-mean"), everything(fit_of("free", filled)))

saturated <- lavInspect(fit_of("free", incomplete, missing = "ml"), "h1")
filled <- as.matrix(incomplete[names(saturated$mean)])
for (i in which(!complete.cases(filled))) {
  lost <- is.na(filled[i, ])
  gap <- solve(saturated$cov[!lost, !lost], filled[i, !lost] - saturated$mean[!lost])
  filled[i, lost] <- saturated$mean[lost] + saturated$cov[lost, !lost, drop = FALSE] %*% gap
}
record("si-reg", fit_call("incomplete", "free", "si-reg"), everything(fit_of("free", as.data.frame(filled))))
