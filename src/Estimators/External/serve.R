# Serves the function of a user's script to Sim, in the protocol of docs/own-methods.md. It needs only base R.
local({
  say <- function(...) {
    fields <- lapply(list(...), function(field) gsub("[\t\r\n]+", " ", enc2utf8(as.character(field))))
    writeLines(c("", do.call(paste, c("@sim", fields, sep = "\t"))), useBytes = TRUE)
    flush(stdout())
  }
  fields_of <- function(line) strsplit(line, "\t", fixed = TRUE)[[1]]
  unescape <- function(text) {
    found <- gregexpr("\\\\.", text)
    escapes <- c("\\n" = "\n", "\\t" = "\t", "\\\\" = "\\")
    regmatches(text, found) <- lapply(regmatches(text, found), function(each) unname(escapes[each]))
    text
  }

  load_method <- function(path) {
    last <- source(path, local = globalenv(), encoding = "UTF-8")$value
    functions <- Filter(is.function, as.list(globalenv()))
    if ("estimate" %in% names(functions)) return(functions$estimate)
    if (is.function(last)) return(last)
    if (length(functions) == 1) return(functions[[1]])
    stop("it must define a function called 'estimate', or end with a function")
  }

  # The first of these columns that the result has, whatever its capitals.
  pick <- function(result, ...) {
    found <- c(match(c(...), names(result)), match(c(...), tolower(names(result))))
    Find(Negate(is.null), lapply(found[!is.na(found)], function(at) result[[at]]))
  }

  terms_of <- function(result, value) {
    term <- pick(result, "term")
    if (is.null(term) && !is.null(result[["op"]])) term <- paste0(result[["lhs"]], result[["op"]], result[["rhs"]])
    if (is.null(term)) term <- if (is.data.frame(result)) rownames(result) else names(value)
    # A defined parameter goes by its left side.
    sub(" *:=.*", "", as.character(term))
  }

  # A column in the order of the terms: by its names where they say so, and else by position.
  aligned <- function(x, what, term, value) {
    if (is.null(x) || all(is.na(x))) return(rep(NA, length(term)))
    if (!is.null(names(x)) && !anyDuplicated(names(x))) {
      for (keys in list(term, names(value))) {
        is_named <- length(keys) == length(term) && (all(keys %in% names(x)) || all(names(x) %in% keys))
        if (is_named) return(x[match(keys, names(x))])
      }
    }
    is_shared <- what == "df" && length(x) == 1
    if (length(x) != length(term) && !is_shared) stop(what, " has ", length(x), " values for ", length(term), " terms")
    x
  }

  # A factor or text goes as its labels, which Sim reads as numbers or objects to.
  as_text <- function(x) if (is.numeric(x)) sprintf("%.17g", as.numeric(x)) else as.character(x)

  columns_of <- function(result, value) {
    # In lavaan's parTable(), lower and upper are the bounds of the search.
    if (all(c("op", "free") %in% names(result))) result[c("lower", "upper")] <- NULL
    interval <- pick(result, "conf.int")
    if (!is.null(interval)) {
      limits <- matrix(interval, ncol = 2, dimnames = list(rownames(interval), NULL))
      result <- c(result, list(conf.low = limits[, 1], conf.high = limits[, 2]))
    }
    list(
      estimate = value,
      se = pick(result, "se", "std.error", "std. error", "std.err", "stderr"),
      df = pick(result, "df"),
      lower = pick(result, "lower", "ci.lower", "conf.low", "lwr", "2.5 %"),
      upper = pick(result, "upper", "ci.upper", "conf.high", "upr", "97.5 %")
    )
  }

  report <- function(result) {
    if (is.matrix(result)) result <- as.data.frame(result)
    if (!is.list(result)) result <- list(estimate = result)
    value <- pick(result, "estimate", "est")
    term <- terms_of(result, value)
    # Of a status for each row, the first that is not ok counts.
    statuses <- as.character(pick(result, "status"))
    at <- c(which(!statuses %in% "ok"), 1)[1]
    status <- c(statuses, "ok")[at]
    if (status %in% "ok" && (length(value) == 0 || length(term) != length(value)))
      stop("the function must return a data frame with the columns term, estimate and se")
    if (length(value) > 0 && length(term) == length(value)) {
      columns <- columns_of(result, value)
      fields <- lapply(names(columns), function(what) as_text(aligned(columns[[what]], what, term, value)))
      do.call(say, c(list("estimate", term), fields))
    }
    reasons <- as.character(pick(result, "reason"))
    say("done", status, c(reasons, "")[if (length(reasons) >= at) at else 1])
  }

  failed <- function(error) say("done", "error", conditionMessage(error))
  method <- tryCatch(load_method(commandArgs(trailingOnly = TRUE)[1]), error = function(error) {
    failed(error)
    quit(status = 1)
  })
  say("done", "ok")
  input <- file("stdin", "r")
  read <- function(lines) readLines(input, lines, encoding = "UTF-8")
  while (length(head <- read(1)) == 1) {
    counts <- as.integer(fields_of(head)[-1])
    given <- lapply(read(counts[3]), function(line) unescape(c(fields_of(line), "")))
    values <- lapply(given, function(pair) utils::type.convert(pair[2], as.is = TRUE))
    arguments <- setNames(values, vapply(given, `[`, "", 1))
    columns <- unescape(fields_of(read(1)))
    numbers <- scan(text = read(counts[2]), quiet = TRUE)
    data <- setNames(as.data.frame(matrix(numbers, counts[2], byrow = TRUE)), columns)
    set.seed(counts[1], kind = "default", normal.kind = "default", sample.kind = "default")
    tryCatch(report(do.call(method, c(list(quote(data)), arguments))), error = failed)
  }
})
