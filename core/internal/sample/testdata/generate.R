# Writes values.csv: three columns, and then R's value of each formula, headed by its text.
set.seed(1)
d <- data.frame(a = c(0, 0.5, 1.5, 2.5, -2.5, 0.15, 2.675, 1250, NA, NA, 4, round(rnorm(14, 1, 3), 3)))
d$b <- c(0, 2, NA, -1, 3, 0, 1, 2, 1, NA, NA, sample(-2:4, 14, TRUE))
d$s <- c(rep(c("LA", "TX", "New York", NA), 6), "LA")
formulas <- c(
  "a + b * 2 - 1", "a - b - 1", "a / b / 2", "-a^2", "2^-b", "2^b^2", "(a + b) * -3", "-2^2 + a", "a - -1", "1e-2 * a + .5",
  "log(a)", "log(a + 1)", "exp(b)", "sqrt(a)", "abs(a)", "asinh(a)", "floor(a)", "round(a)", "round(a, 1)", "round(a, 2)", "round(a, -2)",
  "min(a, b)", "max(a, b, 1)", "a > b", "a <= 0.5", "1 < b", "a + 1 >= b * 2", "a == b", "(a > 0) + (b > 0)", "b * (a != 0)",
  "a > 0 & b > 0", "a > 0 | b > 0", "!a > 1", "!a > 1 & b > 0 | a < -1", "a > 3 | a < 1 & b == 0",
  "missing(a)", "missing(a + b)", "missing(a) | a > 3", "!missing(b) & b > 1", "missing(s)",
  "s == \"LA\"", "s != 'New York' | b > 1"
)
ours <- list2env(list(min = pmin, max = pmax, missing = is.na))
out <- d
for (f in formulas) {
  value <- suppressWarnings(as.numeric(eval(parse(text = f), d, ours)))
  out[[f]] <- ifelse(is.finite(value), sprintf("%.17g", value), "NA")
}
write.csv(out, "values.csv", row.names = FALSE, quote = 3)
lines <- readLines("values.csv")
lines[1] <- paste0('"', gsub('"', '""', names(out)), '"', collapse = ",")
writeLines(lines, "values.csv")

# Writes dates.dta: 120 days from 2020-01-01 in Stata's forms, with floats and a labelled column.
i <- 0:119
day <- as.Date("2020-01-01") + i
since <- as.numeric(day - as.Date("1960-01-01"))
padded <- function(texts, size) unlist(lapply(texts, function(text) c(charToRaw(text), raw(size - nchar(text)))))
bytes <- function(values, size) writeBin(values, raw(), size = size, endian = "little")
rows <- lapply(seq_along(i), function(k) c(
  bytes(c(since[k], (since[k] + 0.5) * 86400000, 720 + as.POSIXlt(day[k])$mon, i[k] - 60, i[k]^2 %% 17), 8),
  bytes(i[k] %% 4 / 10, 4), as.raw(i[k] %% 2), padded(format(day[k]), 10)
))
writeBin(c( # in format 114: the header, types, names, sort order, formats, label sets and variable labels, then the rows and the value labels
  as.raw(c(114, 2, 1, 0)), bytes(8L, 2), bytes(120L, 4), raw(81 + 18), as.raw(c(rep(255, 5), 254, 251, 10)),
  padded(c("day", "noon", "month", "x", "y", "share", "sex", "iso"), 33), raw(2 * 9),
  padded(c("%td", "%tc", "%tm", rep("%9.0g", 4), "%10s"), 49), padded(c(rep("", 6), "sex", ""), 33), raw(81 * 8 + 5),
  unlist(rows), bytes(34L, 4), padded("sex", 36), bytes(c(2L, 10L, 0L, 6L, 0L, 1L), 4), padded("woman", 6), padded("man", 4)
), "dates.dta")
