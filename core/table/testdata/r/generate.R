# Writes the R files of r_test.go. Run it in this folder, with haven, dplyr, data.table, bit64 and the zstd command.
library(haven)

latin <- iconv("Malmö", "UTF-8", "latin1")
unmarked <- latin
Encoding(unmarked) <- "unknown"
types <- data.frame(
  double = c(1.5, NA, NaN, -Inf),
  whole = c(7L, NA, -2147483647L, 0L),
  truth = c(TRUE, NA, FALSE, TRUE),
  country = c("NA", NA, "US", ""),
  town = c("Malmö", latin, unmarked, "東京"),
  group = factor(c("low", NA, "high", "NA"), c("low", "high", "NA", "unused")),
  grade = ordered(c("b", "a", "b", NA)),
  year = factor(c(2010, 1990, NA, 2010)),
  day = as.Date(c("2020-02-29", NA, "1969-12-31", "1900-01-01")),
  iday = data.table::as.IDate(c("2020-02-29", NA, "1969-12-31", "1900-01-01")),
  time = as.POSIXct(c("2020-01-31 23:30:00", NA, "2020-07-01 00:00:00.25", "1960-01-01 00:00:00"), tz = "America/New_York"),
  spell = as.difftime(c(1, NA, 2.5, 0), units = "weeks"),
  id = bit64::as.integer64(c("9007199254740993", NA, "9007199254740992", "-1")),
  rising = 3:6,
  falling = as.numeric(2:-1),
  sorted = sort(c(4, 2, 3, 1.5)),
  spelled = as.character(c(100000, NA, 0.1 + 0.2, 123456.5)),
  counted = as.character(c(100000L, NA, 1L, 123456L))
)
types$answer <- labelled(c(1, tagged_na("a"), 2, 3), c(yes = 1, no = 2, refused = tagged_na("a")), label = "Fick ersättning")
types$score <- labelled_spss(c(5, 99, -8, 0), c(unknown = 99), na_values = 99, na_range = c(-9, -1))
types$scaled <- scale(c(1, 2, 3, NA))
types$pair <- cbind(a = 1:4, b = 5:8)
types$packed <- data.frame(inner = c(9, 8, 7, 6))
types$nested <- list(1, "a", NULL, 1:3)
types$complex <- 1:4 * 1i

saveRDS(types, "types-3-none.rds", compress = FALSE)
saveRDS(types, "types-3-gzip.rds")
saveRDS(types, "types-3-bzip2.rds", compress = "bzip2")
saveRDS(types, "types-3-xz.rds", compress = "xz")
system("zstd -qf types-3-none.rds -o types-3-zstd.rds")
saveRDS(types, "types-2-gzip.rds", version = 2)
save(types, file = "types-2-bzip2.RData", version = 2, compress = "bzip2")
save(types, file = "types-3-xz.RData", compress = "xz")

plain <- data.frame(y = c(2.5, 4, 8), g = c("a", "b", "a"))
saveRDS(tibble::as_tibble(plain), "plain-tibble.rds")
saveRDS(dplyr::group_by(plain, g), "plain-grouped.rds")
saveRDS(data.table::data.table(plain, key = "y"), "plain-data-table.rds")
saveRDS(list(note = "text", wave = plain), "plain-list.rds")
saveRDS(`rownames<-`(plain, c("p", "q", "r")), "plain-named-rows.rds")

compiled <- compiler::cmpfun(function(x, ...) {
  twice <- function(z = stop("evaluated")) z + z
  for (i in x) if (i > 1) x <- twice(x[[i]])
  y ~ x
})
scope <- new.env()
scope$self <- scope
delayedAssign("later", stop("evaluated"), assign.env = scope)
Claim <- setClass("Claim", representation(amount = "numeric"))
claim <- Claim(amount = 1)
model <- lm(y ~ g, plain)
pointer <- data.table::data.table(only = 1)
code <- list(sum, `if`, quote(f(a, b = 1)), expression(1 + 2), asNamespace("stats"), as.raw(1:3), 1:1e10)
grid <- cbind(u = c(1, 2), v = c(3, 4))
waves <- list(first = data.frame(a = 1, b = 2), data.frame(a = 3, b = 4))
Plain <- data.frame(y = 0, g = "other")
save(compiled, scope, claim, model, pointer, code, grid, waves, plain, Plain, file = "workspace.RData")

saveRDS(model, "refused-model.rds")
saveRDS(plain, "refused-ascii.rds", ascii = TRUE)
save(plain, file = "refused-ascii.RData", ascii = TRUE)
writeBin(serialize(plain, NULL, xdr = FALSE), "refused-native.rds")
saveRDS(structure(list(x = 1:2e9), class = "data.frame", row.names = c(NA, -2e9L)), "refused-sequence.rds")
saveRDS(Reduce(function(inner, i) list(inner), 1:2000, plain), "refused-deep.rds")
