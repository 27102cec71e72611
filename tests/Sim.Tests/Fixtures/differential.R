# Fits NAME.lav to NAME.csv for each NAME listed in the file given, and writes NAME.answer.
# Its first line is: converged, admissible, log-likelihood, df. Each other line is: term, estimate, standard error.
suppressMessages(library(lavaan))

answer <- function(name) {
  data <- read.csv(paste0(name, ".csv"))
  fit <- sem(readLines(paste0(name, ".lav")), data, meanstructure = TRUE, fixed.x = FALSE, baseline = FALSE,
             missing = if (anyNA(data)) "ml" else "listwise")
  stopifnot(lavInspect(fit, "converged"))
  table <- parTable(fit)
  table <- table[table$free > 0, ]
  c(sprintf("TRUE,%s,%.17g,%d", lavInspect(fit, "post.check"), fit@loglik$loglik, as.integer(fit@test[[1]]$df)),
    sprintf("%s%s%s,%.17g,%.17g", table$lhs, table$op, table$rhs, table$est, table$se))
}

for (name in readLines(commandArgs(trailingOnly = TRUE))) {
  lines <- tryCatch(suppressWarnings(answer(name)), error = function(error) "FALSE,FALSE,NA,NA")
  writeLines(lines, paste0(name, ".answer"))
}
