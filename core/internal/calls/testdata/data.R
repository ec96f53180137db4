# Writes one table as text, as a Stata file and as an R file, into the folder that is its argument.
folder <- commandArgs(TRUE)[1]
set.seed(1)
n <- 900
some <- function(values) sample(values, n, TRUE)
holes <- function(v, mark = NA) replace(v, sample(n, 40), mark)
single <- function(v) readBin(writeBin(v, raw(), size = 4), "double", length(v), size = 4)

x <- runif(n, -1, 1)
d <- data.frame(
  x, y = 3 + x + 2 * pmax(x, 0) + rnorm(n, sd = 0.2), dose = pmax(x, 0) + rnorm(n, sd = 0.02),
  cents = round(x, 2), years = 40 + round(24 * x) / 12, z = holes(rnorm(n)), big = round(runif(n, 1e5, 2e6)), w = some(0:5),
  weeks = holes(some(0:26)), k = some(c(2, 9, 10, 30)), one = 7, firm = some(1:60), fem = some(c(TRUE, FALSE)),
  rare = ifelse(abs(x) > 0.9, "Zeta", some(c("east", "north"))), town = holes(some(c("east", " north", "New York", "R&D", "Z")), ""),
  home = holes(some(c("east", "north")), "."), code = some(c("01", "02", "10")), twin = some(c("1.1", "1.10", "2")),
  rate = some(c(0.1, 0.2, 0.3)), day = as.Date("2021-01-01") + round(100 * x)
)
write.csv(d, file.path(folder, "data.csv"), row.names = FALSE, quote = FALSE)

d$rate <- single(d$rate)
d$cents <- single(d$cents)
d$region <- haven::labelled(holes(some(1:4)), c(west = 1, east = 2, north = 3, east = 4))
haven::write_dta(d, file.path(folder, "data.dta"))

d$pair <- cbind(a = rnorm(n), b = rnorm(n))
d$bare <- matrix(rnorm(2 * n), n)
d$packed <- data.frame(inner = rnorm(n))
d$scaled <- scale(d$big)
d$iso <- holes(some(c("NA", "US", "DE")))
d$grade <- ordered(holes(some(c("low", "high"))), c("low", "high"))
d$year <- factor(some(c(1990, 2000, 2010)))
d$score <- haven::labelled_spss(some(c(1:5, 99)), c(unknown = 99), na_values = 99)
saveRDS(d, file.path(folder, "data.rds"))
