# mice and semTools on the very imputations that `sim fit` analyses.
imputed <- function(model) {
  arguments <- sprintf("impute incomplete.csv --model %s.lav --method mi-norm --imputations 6", model)
  long <- read.csv(text = system2(Sys.getenv("SIM"), arguments, stdout = TRUE, stderr = FALSE))
  split(long[long$.imp > 0, -(1:2)], long$.imp[long$.imp > 0])
}
pooled_call <- function(model, more) fit_call("incomplete", model, "mi-norm", paste("--imputations 6", more))

pooled <- pool(lapply(imputed("mediation"), function(data) lm(b2 ~ a1 + w, data)))$pooled
terms <- c("b2~1", "b2~a1", "b2~w")
record("barnard-rubin", pooled_call("mediation", "--set estimator=ols --set df=barnard-rubin --fmi"),
       values(terms, pooled$estimate, sqrt(pooled$t), df = pooled$df), values(sprintf("fmi[%s]", terms), pooled$fmi))

sets <- imputed("free")
rubin <- function(tables) {
  scalars <- lapply(seq_len(nrow(tables[[1]])), function(k) {
    pool.scalar(sapply(tables, function(table) table$estimate[k]), sapply(tables, function(table) table$se[k]^2))
  })
  values(tables[[1]]$term, sapply(scalars, `[[`, "qbar"), sqrt(sapply(scalars, `[[`, "t")))
}
several <- function(model, ...) {
  sem.mi(text_of(model), sets, meanstructure = TRUE, fixed.x = FALSE, baseline = FALSE, ...)
}
d3 <- function(...) lavTestLRT.mi(..., test = "D3", asymptotic = TRUE)
for (estimator in c("ml", "mlm")) {
  fits <- lapply(sets, function(data) fit_of("free", data, estimator = estimator))
  test <- suppressMessages(d3(several("free", estimator = estimator)))
  wanted <- intersect(tests, names(test))
  tables <- lapply(fits, function(fit) subset(rbind(estimates(fit), standardized(fit)), !is.na(se)))
  record(paste0("pooled-", estimator), pooled_call("free", paste0("--set estimator=", estimator)),
         rubin(tables), values(wanted, test[wanted]))
}

model <- d3(several("free"))
baseline <- d3(several("baseline"))
excess <- function(test) test[["chisq"]] - test[["df"]]
record("pooled-indices", pooled_call("free", ""),
       values(c("baseline.chisq", "cfi", "rmsea"),
              c(baseline[["chisq"]], 1 - excess(model) / excess(baseline), sqrt(excess(model) / model[["df"]] / n))))
test <- d3(several("equal"), h1 = several("free"))
record("pooled-nested", "incomplete.csv --model free.lav --model equal.lav --compare equal-free --method mi-norm --imputations 6",
       values(paste0("equal-free::", c("chisq", "df", "pvalue")), test[c("chisq", "df", "pvalue")]))
