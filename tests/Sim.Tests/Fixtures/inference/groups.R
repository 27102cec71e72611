# lavaan with three unequal groups, whose cases alternate and whose names are not in alphabetical order.
site <- c("west", "east", "west", "north", "west", "east", "north")[seq_len(n) %% 7 + 1]
sites <- list(complete = cbind(site, complete), incomplete = cbind(site, incomplete))
for (name in names(sites)) write.csv(sites[[name]][1:9], paste0("sites-", name, ".csv"), row.names = FALSE, quote = FALSE)

in_groups <- function(id, data, model, method, flags = "", estimator = method, keep = identity, ...) {
  fit <- fit_of(model, sites[[data]], group = "site", estimator = estimator, ...)
  record(paste0("groups-", id), fit_call(paste0("sites-", data), model, method, paste("--group site", flags)), keep(everything(fit)))
}
strict <- c("loadings", "intercepts", "residuals", "regressions", "lv.variances")
for (method in c("mlmv", "mlr", "gls", "uls")) {
  in_groups(method, "complete", "two", method, paste("--group-equal", paste(strict, collapse = ",")), group.equal = strict)
}
in_groups("covariates", "complete", "covariates", "mlm", "--group-equal intercepts,means,residuals,residual.covariances",
          group.equal = c("intercepts", "means", "residuals", "residual.covariances"))
in_groups("partial", "incomplete", "factors", "mlr", "--std-lv --group-equal loadings,intercepts,lv.covariances --group-partial B=~b2,b1~1",
          missing = "ml", std.lv = TRUE, group.equal = c("loadings", "intercepts", "lv.covariances"), group.partial = c("B=~b2", "b1~1"))
in_groups("modifiers", "incomplete", "modifiers", "fiml", "--group-equal loadings --group-partial B=~b3", "ml", missing = "ml",
          group.equal = "loadings", group.partial = "B=~b3")
in_groups("pairwise", "incomplete", "two", "pairwise", "--group-equal loadings", "ml", missing = "pairwise", group.equal = "loadings",
          keep = function(table) table[!table$term %in% c("logl", "aic", "bic"), ])
in_groups("two-stage", "incomplete", "two", "tsml-robust", "--group-equal loadings", "ml", missing = "robust.two.stage",
          group.equal = "loadings", keep = function(table) table[grepl("~|^chisq$", table$term), ] |> transform(se = NA))

for (method in c("ml", "mlm", "mlmv", "mlr")) {
  data <- if (method == "mlr") "incomplete" else "complete"
  fits <- lapply(list("loadings", c("loadings", "intercepts")), function(equal) {
    fit_of("two", sites[[data]], group = "site", group.equal = equal, estimator = method, missing = if (method == "mlr") "ml" else "listwise")
  })
  test <- lavTestLRT(fits[[1]], fits[[2]])[2, ]
  record(paste0("groups-nested-", method),
         sprintf(paste("sites-%s.csv --model metric=two.lav --model scalar=two.lav --group site --group-equal loadings",
                       "--group-equal scalar:intercepts --compare scalar-metric --method %s"), data, method),
         values(c(paste0("scalar-metric::chisq", if (method != "ml") ".scaled"), "scalar-metric::df"), c(test[["Chisq diff"]], test[["Df diff"]])))
}

long <- read.csv(text = system2(Sys.getenv("SIM"), "impute sites-incomplete.csv --model two.lav --group site --method mi-norm --imputations 6",
                                stdout = TRUE, stderr = FALSE))
sets <- split(long[long$.imp > 0, -(1:2)], long$.imp[long$.imp > 0])
fits <- lapply(sets, function(data) fit_of("two", data, group = "site", group.equal = "loadings"))
test <- d3(several("two", group = "site", group.equal = "loadings"))
record("groups-pooled", "sites-incomplete.csv --model two.lav --group site --group-equal loadings --method mi-norm --imputations 6",
       rubin(lapply(fits, estimates)), values(c("chisq", "df"), test[c("chisq", "df")]))
