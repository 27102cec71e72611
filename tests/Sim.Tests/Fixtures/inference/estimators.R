# lavaan's estimators, defaults, products and tests of nested models; and lm().
for (method in c("ml", "mlm", "mlmv", "mlr", "gls", "uls", "wls")) {
  record(method, fit_call("complete", "equal", method), everything(fit_of("equal", complete, estimator = method)))
}
fit <- fit_of("equal", complete, estimator = "uls", se = "robust.sem", test = "satorra.bentler")
record("uls-robust", fit_call("complete", "equal", "uls", "--set robust=true"), everything(fit))

# For its robust indices lavaan refits with fixed.x = TRUE, which drops the covariates from one matrix of their formula.
# So those indices are compared in a model without covariates.
not_robust <- function(table) table[!grepl("robust", table$term), ]
for (estimator in c("ml", "mlr")) {
  record(paste0("corrected-", estimator), fit_call("incomplete", "factors", "fiml", paste0("--set estimator=", estimator)),
         measures(fit_of("factors", incomplete, missing = "ml", estimator = estimator)))
}
fit <- fit_of("equal", incomplete, missing = "ml")
fractions <- parameterEstimates(fit, fmi = TRUE)
fractions <- fractions[!is.na(fractions$fmi) & fractions$se > 0, ]
record("fiml", fit_call("incomplete", "equal", "fiml", "--fmi"), not_robust(everything(fit)),
       values(sprintf("fmi[%s]", term_of(fractions)), fractions$fmi, tolerance = 1e-3))
record("mlr-missing", fit_call("incomplete", "equal", "mlr"),
       not_robust(everything(fit_of("equal", incomplete, missing = "ml", estimator = "mlr"))))
record("mlmv-listwise", fit_call("incomplete", "equal", "listwise", "--set estimator=mlmv"),
       everything(fit_of("equal", incomplete, estimator = "mlmv")))
fit <- fit_of("equal", incomplete, missing = "pairwise")
record("pairwise", fit_call("incomplete", "equal", "pairwise"), estimates(fit), measures(fit, c(tests, indices)))

record("std-lv", fit_call("complete", "free", "mlm", "--std-lv"),
       everything(fit_of("free", complete, estimator = "mlm", std.lv = TRUE)))
record("bare", fit_call("complete", "bare", "ml", "--defaults lavaan"), everything(fit_of("bare", complete, by = "lavaan")))

# Here lavaan's default of fixed.x is wanted: without it, growth() fixes the mean of a covariate to 0.
fit <- growth(text_of("growth"), complete)
record("growth", fit_call("complete", "growth", "ml", "--defaults growth"), estimates(fit), measures(fit, c(tests, "cfi")))

record("product", fit_call("complete", "product", "mlm"), everything(fit_of("product", complete, estimator = "mlm")))
record("product-missing", fit_call("incomplete", "product", "fiml"), everything(fit_of("product", incomplete, missing = "ml")))
record("product-of-mediator", fit_call("complete", "moderated", "ml"), everything(fit_of("moderated", complete)))

for (method in c("ml", "mlm", "mlmv", "mlr", "gls")) {
  data <- if (method == "mlr") "incomplete" else "complete"
  fits <- lapply(c("free", "equal"), fit_of, get(data), estimator = method, missing = if (method == "mlr") "ml" else "listwise")
  test <- lavTestLRT(fits[[1]], fits[[2]])[2, ]
  suffix <- if (method %in% c("ml", "gls")) "" else ".scaled"
  record(paste0("nested-", method),
         sprintf("%s.csv --model free.lav --model equal.lav --compare equal-free --method %s", data, method),
         values(paste0("equal-free::", c(paste0(c("chisq", "pvalue"), suffix), "df")),
                c(test[["Chisq diff"]], test[["Pr(>Chisq)"]], test[["Df diff"]])),
         transform(estimates(fits[[2]]), term = paste0("equal::", term)))
}

equation <- function(formula, data) {
  fit <- lm(formula, data)
  outcome <- all.vars(formula)[1]
  limits <- confint(fit, level = 0.9)
  terms <- paste0(outcome, "~", sub("(Intercept)", "1", names(coef(fit)), fixed = TRUE))
  slopes <- coef(lm(scale(model.response(fit$model)) ~ scale(model.matrix(fit)[, -1])))[-1]
  rbind(values(terms, coef(fit), sqrt(diag(vcov(fit))), limits[, 1], limits[, 2], fit$df.residual),
        values(sprintf("std[%s]", terms[-1]), slopes),
        values(c(paste0(outcome, "~~", outcome), sprintf("r2[%s]", outcome)), c(sigma(fit)^2, summary(fit)$r.squared)))
}
record("ols", fit_call("incomplete", "mediation", "ols", "--confidence 0.9"),
       equation(a1 ~ w, incomplete), equation(b2 ~ a1 + w, incomplete))
record("ols-product", fit_call("incomplete", "product", "ols", "--confidence 0.9"), equation(b2 ~ w + z + w:z, incomplete))

# The delta method of lavaan is that of Yuan and Chan with N for their N - 3.
table <- subset(standardizedSolution(fit_of("mediation", complete)), op == "~")
record("ols-standardized", fit_call("complete", "mediation", "ols"),
       values(sprintf("std[%s]", term_of(table)), table$est.std, table$se * sqrt(n / (n - 3))))

own <- function(table) !(table$lhs %in% c("t1", "t3") | table$rhs %in% c("t1", "t3"))
correlates <- paste(text_of("free"), "t1 + t3 ~~ a1 + a2 + a3 + b1 + b2 + b3 + w + z; t1 ~~ t3; w ~~ z", sep = "\n")
for (estimator in c("ml", "mlr")) {
  fit <- suppressWarnings(sem(correlates, incomplete, missing = "ml", fixed.x = FALSE, estimator = estimator,
                              em.h1.tol = 1e-11, em.h1.iter.max = 1e4))
  record(paste0("auxiliary-", estimator),
         fit_call("incomplete", "free", "fiml-aux", paste0("--auxiliary t1,t3 --set estimator=", estimator)),
         estimates(fit, own), measures(fit, c(tests, "rmsea", "rmsea.robust", "logl", "aic")))
}
