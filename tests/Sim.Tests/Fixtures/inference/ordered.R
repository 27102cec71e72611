# lavaan with ordered variables: of four categories, of two, and of three that are not numbered from 1. The rest stay numbers.
cuts <- list(a1 = c(0.2, 0.5, 0.8), a2 = 0.5, a3 = c(0.2, 0.45, 0.7), b1 = c(0.3, 0.7), b2 = c(0.25, 0.5, 0.75))
cut_items <- function(data) {
  for (name in names(cuts)) data[[name]] <- 1 + findInterval(data[[name]], quantile(complete[[name]], cuts[[name]]))
  transform(data[c("site", "a1", "a2", "a3", "b1", "b2", "b3")], b1 = 10 * b1 - 20)
}
items <- lapply(sites, cut_items)
items$sparse <- transform(items$complete, a1 = 1 + (a1 == 4 & a2 == 2))
for (name in names(items)) write.csv(items[[name]], paste0("items-", name, ".csv"), row.names = FALSE, quote = FALSE)

by_responses <- function(model, data, method, ordered, ...) {
  fit_of(model, data, estimator = method, ordered = ordered, conditional.x = FALSE, ...)
}
of_responses <- function(id, data, model, method, ordered = names(cuts), flags = "", missing = "pairwise", kind = method,
                         keep = identity, ...) {
  fit <- by_responses(model, items[[data]], method, ordered, missing = missing, ...)
  table <- keep(everything(fit))
  table <- table[table$term != "pvalue" | method == "wls", ]
  record(paste0("ordered-", id), fit_call(paste0("items-", data), model, kind, trimws(paste("--ordered", paste(ordered, collapse = ","), flags))),
         table[!grepl("robust|std.*~\\*~", table$term), ])
}
for (method in c("wlsmv", "ulsmv", "wls")) of_responses(method, "incomplete", "cut", method, c("a1", "a2", "b1"))
of_responses("listwise", "incomplete", "cut", "wlsmv", flags = "--std-lv --set estimator=wlsmv", missing = "listwise", kind = "listwise", std.lv = TRUE)
of_responses("sparse", "sparse", "cut", "wlsmv")
of_responses("paths", "complete", "responses", "wlsmv", c("a1", "a2", "a3"))
# lavaan's derivatives hold the residual variance of an ordered mediator fixed, so its standard errors are others.
of_responses("mediator", "complete", "responses", "wlsmv", c("a1", "a2", "a3", "b1"),
             keep = function(table) transform(table[!grepl("scal", table$term), ], se = NA))
for (equal in list("loadings", c("thresholds", "loadings"), c("thresholds", "loadings", "intercepts"))) {
  of_responses(paste0("groups-", length(equal)), "incomplete", "cut", "wlsmv", flags = paste("--group site --group-equal", paste(equal, collapse = ",")),
               group = "site", group.equal = equal)
}

fits <- lapply(list(c("thresholds", "loadings"), c("thresholds", "loadings", "intercepts")), function(equal) {
  by_responses("cut", items$complete, "wlsmv", names(cuts), group = "site", group.equal = equal)
})
test <- lavTestLRT(fits[[1]], fits[[2]])[2, ]
record("ordered-nested",
       paste("items-complete.csv --model metric=cut.lav --model scalar=cut.lav --ordered a1..a3,b1,b2 --group site",
             "--group-equal thresholds,loadings --group-equal scalar:intercepts --compare scalar-metric --method wlsmv"),
       values(c("scalar-metric::chisq.scaled", "scalar-metric::df"), c(test[["Chisq diff"]], test[["Df diff"]])))

imputing <- "items-incomplete.csv --model cut.lav --ordered a1..a3,b1,b2 --method mi-pmm --imputations 6"
long <- read.csv(text = system2(Sys.getenv("SIM"), paste("impute", imputing), stdout = TRUE, stderr = FALSE))
fits <- lapply(split(long[long$.imp > 0, -(1:2)], long$.imp[long$.imp > 0]), by_responses, model = "cut", method = "wlsmv", ordered = names(cuts))
each <- sapply(fits, fitMeasures, c("chisq", "df", "chisq.scaling.factor"))
pooled <- calculate.D2(each["chisq", ], each["df", 1], asymptotic = TRUE)
record("ordered-pooled", paste(imputing, "--set estimator=wlsmv"), rubin(lapply(fits, estimates)),
       values(c("chisq", "df"), pooled[c("chisq", "df")]),
       values("chisq.scaling.factor", mean(each["chisq.scaling.factor", ]), tolerance = 0.003))
