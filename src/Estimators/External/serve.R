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
    regmatches(text, found) <- lapply(regmatches(text, found), function(each) unname(c("\\n" = "\n", "\\t" = "\t", "\\\\" = "\\")[each]))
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

  report <- function(result) {
    if (is.matrix(result)) result <- as.data.frame(result)
    if (!is.list(result)) result <- list(estimate = result)
    pick <- function(...) Find(Negate(is.null), lapply(c(...), function(name) result[[name]]))
    value <- pick("estimate", "est")
    term <- pick("term")
    if (is.null(term) && !is.null(result[["op"]])) term <- ifelse(result$op == ":=", result$lhs, paste0(result$lhs, result$op, result$rhs))
    if (is.null(term)) term <- if (is.data.frame(result)) rownames(result) else names(value)
    status <- c(pick("status"), "ok")[1]
    if (status == "ok" && (!is.numeric(value) || length(term) != length(value)))
      stop("the function must return a data frame with the columns term, estimate and se")
    digits <- function(x) sprintf("%.17g", as.numeric(if (is.null(x)) NA else if (all(term %in% names(x))) x[term] else x))
    if (length(value) > 0) say("estimate", term, digits(value), digits(pick("se")), digits(pick("df")))
    say("done", status, c(pick("reason"), "")[1])
  }

  failed <- function(error) say("done", "error", conditionMessage(error))
  method <- tryCatch(load_method(commandArgs(trailingOnly = TRUE)[1]), error = function(error) { failed(error); quit(status = 1) })
  say("done", "ok")
  input <- file("stdin", "r")
  read <- function(lines) readLines(input, lines, encoding = "UTF-8")
  while (length(head <- read(1)) == 1) {
    counts <- as.integer(fields_of(head)[-1])
    given <- lapply(read(counts[3]), function(line) unescape(c(fields_of(line), "")))
    arguments <- setNames(lapply(given, function(pair) utils::type.convert(pair[2], as.is = TRUE)), vapply(given, `[`, "", 1))
    columns <- unescape(fields_of(read(1)))
    data <- setNames(as.data.frame(matrix(scan(text = read(counts[2]), quiet = TRUE), counts[2], byrow = TRUE)), columns)
    set.seed(counts[1], kind = "default", normal.kind = "default", sample.kind = "default")
    tryCatch(report(do.call(method, c(list(quote(data)), arguments))), error = failed)
  }
})
