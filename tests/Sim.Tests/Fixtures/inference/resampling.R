# lavaan's bootstrap and semTools' Monte Carlo intervals. The two programs draw different numbers, so a tolerance is four
# standard errors of the difference. That of a 95% limit is 2.7 standard deviations over the root of the draws.
set.seed(5)
draws <- 4000
reach <- function(se, draws) 4 * 2.7 * se * sqrt(1 / draws + 1 / (5 * draws))
fit <- fit_of("mediation", complete, se = "bootstrap", bootstrap = draws, h1 = FALSE, baseline = FALSE)
for (kind in c("percentile", "bias-corrected")) {
  table <- parameterEstimates(fit, boot.ci.type = if (kind == "percentile") "perc" else "bca.simple")
  record(kind, sprintf("complete.csv --model mediation.lav --method ml --intervals %s --draws %d", kind, 5 * draws),
         values(term_of(table), table$est, table$se, table$ci.lower, table$ci.upper, tolerance = reach(table$se, draws)))
}

fit <- fit_of("mediation", incomplete, missing = "ml")
limits <- monteCarloCI(fit, nRep = 2e5, standardized = FALSE)
se <- subset(parameterEstimates(fit), op == ":=")$se
record("monte-carlo", "incomplete.csv --model mediation.lav --method fiml --intervals monte-carlo --draws 1000000",
       values(rownames(limits), limits$est, se, limits$ci.lower, limits$ci.upper, tolerance = reach(se, 2e5)))

p <- fit_of("growth-alone", complete[1:100, ], by = "growth", test = "bollen.stine", bootstrap = draws, se = "none")@test[[2]]$pvalue
write.csv(complete[1:100, paste0("t", 1:4)], "waves.csv", row.names = FALSE, quote = FALSE)
record("bollen-stine", sprintf("waves.csv --model growth-alone.lav --defaults growth --method ml --bollen-stine --draws %d", draws),
       values("pvalue.bollen.stine", p, tolerance = 4 * sqrt(2 * p * (1 - p) / draws)))
