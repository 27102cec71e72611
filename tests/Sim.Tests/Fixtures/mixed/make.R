# Makes data.csv, which has a variable of each type missing at random, and mice.csv: over 400 imputations by mice's
# defaults, the mean and standard deviation of each mean and covariance of the completed data, with categories as indicators.
# Run from this folder. The stored files come from R 4.2 and mice 3.15.0.
suppressMessages(library(mice))
set.seed(1)
n <- 400
age <- round(rnorm(n), 2)
score <- round(0.5 * age + rexp(n), 2)
smokes <- ifelse(0.8 * score - 0.5 * age + rlogis(n) > 1, "yes", "no")
grade <- findInterval(score + (smokes == "yes") + rlogis(n), c(0.3, 1.5, 2.8)) + 1
region <- c("east", "north", "south")[max.col(cbind(0, 0.8 * age, 0.6 * grade - 1.5) - log(matrix(rexp(3 * n), n)))]
data <- data.frame(age, score, smokes, grade, region)
for (name in names(data)[-1]) data[[name]][runif(n) < plogis(age - 1.3)] <- NA
write.csv(data, "data.csv", row.names = FALSE, quote = FALSE)

typed <- transform(data, smokes = factor(smokes), grade = ordered(grade), region = factor(region))
moments <- sapply(complete(mice(typed, m = 400, maxit = 10, printFlag = FALSE), "all"), function(one) {
  x <- with(one, cbind(age, score, smokes == "yes", grade == 2, grade == 3, grade == 4, region == "north", region == "south"))
  c(colMeans(x), (cov(x) * (n - 1) / n)[lower.tri(cov(x), diag = TRUE)])
})
write.csv(signif(data.frame(mean = rowMeans(moments), sd = apply(moments, 1, sd)), 7), "mice.csv", row.names = FALSE, quote = FALSE)
