# Fits NAME.lav to NAME.csv by the estimator in NAME.method, for each NAME listed in the file given, and writes NAME.answer.
# Further lines of NAME.method may give the ordered variables, the column of groups, and what is equal across them.
# The answer's first line is: converged, admissible, chi-square, df. Each other line is: term, estimate, standard error.
suppressMessages(library(lavaan))
is_current <- packageVersion("lavaan") >= "0.6.20"

answer <- function(name) {
  data <- read.csv(paste0(name, ".csv"))
  told <- c(strsplit(readLines(paste0(name, ".method")), " "), vector("list", 3))
  method <- told[[1]]
  ordered <- if (length(told[[2]]) > 0) told[[2]]
  group <- if (length(told[[3]]) > 0) told[[3]]
  at <- function(number) if (is.null(group)) "" else paste0("@", number)
  fit <- sem(readLines(paste0(name, ".lav")), data, meanstructure = TRUE, fixed.x = FALSE, estimator = method,
             ordered = ordered, conditional.x = FALSE, group = group, group.equal = if (length(told[[4]]) > 0) told[[4]] else "",
             missing = if (!anyNA(data)) "listwise" else if (is.null(ordered)) "ml" else "pairwise", em.h1.tol = 1e-10, em.h1.iter.max = 1e4)
  stopifnot(lavInspect(fit, "converged"))
  table <- subset(parTable(fit), free > 0)
  # The standard errors of older versions ignore an active bound.
  stopifnot(is_current || !any(table$est == table$lower, table$est == table$upper))
  standardized <- subset(standardizedSolution(fit), op %in% c("=~", "~", "~~", "~1", "|") & est.std != 0)
  r2 <- lavInspect(fit, "r2", drop.list.single.group = FALSE)
  r2 <- unlist(lapply(seq_along(r2), function(number) setNames(r2[[number]], paste0(names(r2[[number]]), at(number)))))
  versions <- outer(c("cfi", "tli", "rmsea"), c("", ".scaled", ".robust"), paste0)
  wanted <- c("chisq.scaled", "baseline.chisq", "baseline.df", "rmsea.ci.lower", "rmsea.ci.upper", "srmr", "aic", "bic", versions)
  # Older versions have other robust indices here, and with covariates lavaan drops them from one matrix of the formula.
  has_covariates <- length(lavNames(fit, "ov.x")) > 0
  if ((!is_current && (anyNA(data) || method == "mlmv")) || (anyNA(data) && has_covariates) || !is.null(ordered)) {
    wanted <- grep("robust", wanted, invert = TRUE, value = TRUE)
  }
  measures <- unclass(fitMeasures(fit, c("chisq", "df", wanted)))
  shown <- measures[names(measures) %in% wanted & is.finite(measures)]
  c(sprintf("TRUE,%s,%.17g,%d", lavInspect(fit, "post.check"), measures[["chisq"]], as.integer(measures[["df"]])),
    sprintf("%s%s%s%s,%.17g,%.17g", table$lhs, table$op, table$rhs, at(table$group), table$est, table$se),
    with(standardized, sprintf("std[%s%s%s%s],%.17g,%.17g", lhs, op, rhs, at(group), est.std, se)),
    sprintf("r2[%s],%.17g,NA", names(r2), r2),
    sprintf("%s,%.17g,NA", names(shown), shown))
}

invisible(fitMeasures(cfa("f =~ x1 + x2 + x3 + x4", HolzingerSwineford1939, estimator = "mlr")))  # loads code once for all jobs
for (name in readLines(commandArgs(trailingOnly = TRUE))) {
  # Under a constraint, lavaan's search can run for many minutes. That counts as a failure.
  job <- parallel::mcparallel(try(suppressWarnings(answer(name)), silent = TRUE))
  lines <- parallel::mccollect(job, wait = FALSE, timeout = 10)[[1]]
  if (is.null(lines)) tools::pskill(job$pid, tools::SIGKILL)
  writeLines(if (length(lines) > 1) lines else "FALSE,FALSE,NA,NA", paste0(name, ".answer"))
}
