# Makes this folder's data, cases.csv (the arguments of `sim fit`) and expected.csv (what other programs give).
# Run from this folder, with SIM set to the program. The stored files come from R 4.2, lavaan 0.6-20, twostage 0.0.0.9000,
# mice 3.15.0 and semTools 0.5-6. An empty tolerance stands for that of an exact comparison.
suppressMessages({ library(lavaan); library(twostage); library(mice); library(semTools) })
source("data.R")
cases <- list()
expected <- list()

record <- function(id, arguments, ...) {
  cases[[id]] <<- data.frame(case = id, arguments = arguments)
  expected[[id]] <<- cbind(case = id, rbind(...))
}
values <- function(term, estimate, se = NA, lower = NA, upper = NA, df = NA, tolerance = NA) {
  data.frame(term, estimate = as.numeric(estimate), se, lower, upper, df, tolerance, row.names = NULL)
}
term_of <- function(table, groups = NULL) {
  group <- if (length(groups) > 1) paste0("@", groups[pmax(table$group, 1)]) else ""
  ifelse(table$op == ":=", table$lhs, paste0(table$lhs, table$op, table$rhs, group))
}
text_of <- function(model) paste(readLines(paste0(model, ".lav")), collapse = "\n")
fit_of <- function(model, data, ..., by = "sem") {
  do.call(by, list(text_of(model), data, meanstructure = TRUE, fixed.x = FALSE, em.h1.tol = 1e-11,
                   em.h1.iter.max = 1e4, ...))
}
estimates <- function(fit, keep = function(table) TRUE) {
  table <- parTable(fit)
  table <- table[(table$free > 0 | table$op == ":=") & keep(table), ]
  values(term_of(table, fit@Data@group.label), table$est, table$se)
}
standardized <- function(fit) {
  table <- standardizedSolution(fit)
  table <- table[table$op != "==" & !is.na(table$est.std) & table$est.std != 0, ]
  r2 <- lavInspect(fit, "r2")
  if (is.list(r2)) r2 <- unlist(unname(Map(function(own, group) setNames(own, paste0(names(own), "@", group)), r2, names(r2))))
  rbind(values(sprintf("std[%s]", term_of(table, fit@Data@group.label)), table$est.std, table$se),
        values(sprintf("r2[%s]", names(r2)), r2))
}
versions <- function(suffix) paste0(c("cfi", "tli", "rmsea", "rmsea.ci.lower", "rmsea.ci.upper"), suffix)
tests <- c("chisq", "df", "pvalue", "chisq.scaled", "pvalue.scaled", "chisq.scaling.factor")
indices <- c("baseline.chisq", "baseline.df", versions(""), versions(".scaled"), versions(".robust"), "srmr")
measures <- function(fit, wanted = c(tests, indices, "logl", "aic", "bic")) {
  all <- unclass(fitMeasures(fit))
  all <- all[names(all) %in% wanted & !is.na(all)]
  values(names(all), all)
}
everything <- function(fit) rbind(estimates(fit), standardized(fit), measures(fit))
fit_call <- function(data, model, method, more = "") {
  trimws(sprintf("%s.csv --model %s.lav --method %s --fit-measures --standardized %s", data, model, method, more))
}

source("estimators.R")
source("scales.R")
source("pooling.R")
source("resampling.R")
source("groups.R")
source("ordered.R")
write.csv(do.call(rbind, cases), "cases.csv", row.names = FALSE)
all <- do.call(rbind, expected)
all[sapply(all, is.numeric)] <- lapply(all[sapply(all, is.numeric)], signif, 7)
write.csv(all, "expected.csv", row.names = FALSE, na = "", quote = FALSE)
