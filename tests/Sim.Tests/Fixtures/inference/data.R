# Skewed data with heavy tails, complete and with values missing at random.
set.seed(17)
n <- 300
skewed <- function(sd = 1) sd * (rchisq(n, 4) - 4) / sqrt(8)
complete <- data.frame(w = 1 + skewed(), z = rnorm(n))
complete$z <- complete$z + 0.3 * complete$w
first <- 0.4 * complete$w + 0.3 * complete$z + skewed()
second <- 0.5 * first + 0.2 * complete$w + 0.15 * complete$w * complete$z + skewed(0.8)
for (j in 1:3) complete[[paste0("a", j)]] <- j + (0.6 + 0.15 * j) * first + skewed(0.8)
for (j in 1:3) complete[[paste0("b", j)]] <- 1 + (1.1 - 0.15 * j) * second + skewed(0.8)
complete$b1 <- complete$b1 + 0.2 * complete$a1
level <- 2 + 0.4 * complete$w + skewed()
slope <- 0.5 + skewed(0.4)
for (t in 1:4) complete[[paste0("t", t)]] <- level + (t - 1)^1.1 * slope + skewed(0.7)
complete <- round(complete, 3)

incomplete <- complete
for (name in c("a1", "a3", "b2", "t3")) incomplete[[name]][runif(n) < plogis(-2.4 + 0.9 * complete$w)] <- NA
for (name in c("z", "b3")) incomplete[[name]][runif(n) < 0.1] <- NA
write.csv(complete, "complete.csv", row.names = FALSE, quote = FALSE)
write.csv(incomplete, "incomplete.csv", row.names = FALSE, quote = FALSE)
