library(lavaan)

estimate <- function(data, model) {
  fit <- sem(model, data, missing = "ml", fixed.x = FALSE, test = "none")
  if (!lavInspect(fit, "converged")) return(list(status = "nonconverged", reason = "lavaan did not converge"))
  table <- parameterEstimates(fit)
  data.frame(term = paste0(table$lhs, table$op, table$rhs), estimate = table$est, se = table$se)
}
