# Writes the fixtures of this folder, and what haven reads from them. Run it here, in a UTF-8 locale: Rscript make.R
library(haven)

survey <- data.frame(id = c(1234567890123456, 2, 3, 4, 5, 6))
survey$discrete <- labelled_spss(c(1, 99, -9, NA, 151, 152), c(low = 1, refused = 99),
                                 na_values = c(99, -9), label = "A label")
survey$range <- labelled_spss(c(0.1, 90, 95.5, 99, 99.5, -100), na_range = c(90, 99))
survey$a_long_name_with_range_and_value <- labelled_spss(c(-1e9, -1, 0, 7, 1 / 3, 1e-300),
                                                         na_range = c(-Inf, -1), na_values = 7)
survey$größe <- c(1.5, NA, -99, 1e10, 0, 2)
survey$code <- labelled_spss(c("a", "zz", "", "007", "12345678", "b"), na_values = "zz")
survey$name <- labelled_spss(c("Иван Петров", "unknown", "山田", "Müller, \"M\"", "", "total"), na_values = "unknown")
survey$essay <- c(strrep("abcdefghi", 70), paste0("x", strrep("ä", 200), "y"), "",
                  "short", strrep("z", 255), strrep("z", 256))
survey$day <- as.Date("2020-02-28") + c(0:4, NA)
survey$moment <- as.POSIXct("2020-02-28 10:30:05", tz = "UTC") + 0:5
write_sav(survey, "plain.sav", compress = "none")
write_sav(survey, "bytecode.sav", compress = "byte")
write_sav(survey, "zlib.zsav", compress = "zsav")

# haven writes only little-endian UTF-8, so this file is laid out here: big-endian, in Windows-1251.
out <- file("big-endian.sav", "wb")
whole <- function(...) writeBin(as.integer(c(...)), out, endian = "big")
real <- function(...) writeBin(c(...), out, endian = "big")
text <- function(x, width) {
  bytes <- iconv(x, "UTF-8", "CP1251", toRaw = TRUE)[[1]]
  writeBin(c(bytes, rep(charToRaw(" "), width - length(bytes))), out)
}
text("$FL2", 64); whole(2, 2, 1, 0, 3); real(100); text("01 Jan 2000:00:00", 84)
whole(2, 0, 0, -3, 0x050802, 0x050802); text("ВЕС", 8); real(90, 99, -1)
whole(2, 8, 0, 0, 0x010800, 0x010800); text("NAME", 8)
whole(7, 3, 4, 8, 1, 0, 0, -1, 1, 1, 1, 1251)
whole(999, 0)
writeBin(as.raw(c(253, 253, 195, 254, 105, 253, 252, 0)), out); real(61.25); text("Иван", 8); text("Ольга", 8)
close(out)

as_text <- function(x) if (is.numeric(x)) ifelse(is.na(x), NA, sprintf("%.17g", x)) else as.character(x)
expect <- function(file, csv) write.csv(lapply(zap_labels(read_sav(file)), as_text), csv, row.names = FALSE, na = "")
expect("bytecode.sav", "survey.csv")
expect("big-endian.sav", "big-endian.csv")
for (file in c("plain.sav", "zlib.zsav")) stopifnot(identical(read_sav(file), read_sav("bytecode.sav")))

# Files that Sim only recognises. The start of each is enough.
small <- data.frame(score = 1)
keep_start <- function(name, write) {
  path <- tempfile(fileext = paste0(".", tools::file_ext(name)))
  write(path)
  writeBin(readBin(path, "raw", 300), name)
}
keep_start("new.dta", function(path) write_dta(small, path))
keep_start("old.dta", function(path) write_dta(small, path, version = 10))
keep_start("data.sas7bdat", function(path) suppressWarnings(write_sas(small, path)))
keep_start("data.xpt", function(path) write_xpt(small, path, name = "small"))
keep_start("data.rds", function(path) saveRDS(small, path))
keep_start("xz.rds", function(path) saveRDS(small, path, compress = "xz"))
keep_start("data.RData", function(path) save(small, file = path))
