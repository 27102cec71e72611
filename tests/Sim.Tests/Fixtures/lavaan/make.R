# Makes complete.csv, incomplete.csv and expected.csv: simulated data, and lavaan's fit of each model of models.txt.
# Run from this folder. The stored files come from R 4.2 and lavaan 0.6-14.
suppressMessages(library(lavaan))
set.seed(11)
n <- 250
noise <- function(sd = 1) rnorm(n, sd = sd)
general <- noise()
d <- data.frame(w1 = 2 + noise() + 0.3 * general, w2 = 10 * noise() + 3 * general)
for (f in 0:2) {
  score <- 0.7 * general + noise(0.7)
  for (j in 1:3) d[[paste0("x", 3 * f + j)]] <- j + (0.6 + 0.2 * j) * score + noise(0.8)
}
d$y1 <- 0.5 * d$w1 + 0.6 * general + noise()
d$y2 <- 0.4 * d$y1 + 0.05 * d$w2 + noise()
level <- 100 + d$w1 + noise(3)
slope <- 2 + noise()
for (t in 1:4) d[[paste0("t", t)]] <- level + (t - 1) * slope + noise(2)
d <- round(d, 3)
holes <- d
holes[matrix(runif(n * ncol(d)) < 0.12, n)] <- NA
write.csv(d, "complete.csv", row.names = FALSE, quote = FALSE)
write.csv(holes, "incomplete.csv", row.names = FALSE, quote = FALSE)

rows <- NULL
for (model in strsplit(paste(readLines("models.txt"), collapse = "\n"), "\n\n")[[1]]) {
  for (method in c("ml", "fiml")) {
    fit <- suppressWarnings(sem(model, if (method == "ml") d else holes, missing = if (method == "ml") "listwise" else "ml",
                                meanstructure = TRUE, fixed.x = FALSE, em.h1.tol = 1e-10))
    if (!lavInspect(fit, "converged")) stop("lavaan did not converge for ", method, " ", model)
    table <- subset(parTable(fit), free > 0 | op == ":=")
    term <- ifelse(table$op == ":=", table$lhs, paste0(table$lhs, table$op, table$rhs))
    rows <- rbind(rows, data.frame(
      model = sub("^# (\\S+)\n.*", "\\1", model), method, term = c(term, "chisq", "df", "logl"),
      estimate = signif(c(table$est, fitMeasures(fit, c("chisq", "df", "logl"))), 9), se = signif(c(table$se, NA, NA, NA), 7)))
  }
}
write.csv(rows, "expected.csv", row.names = FALSE, quote = FALSE, na = "")
