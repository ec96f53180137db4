# Writes bins.json: the intervals of the scatter's bins, on panel.csv. Run from this folder.
library(sandwich)
d <- read.csv("panel.csv")
d$high <- as.numeric(d$y > 6)
h <- 0.5

# Four bins a side, of equal counts but for the last.
binned <- function(d, reach) {
  d <- d[abs(d$x) <= reach, ]
  d <- d[order(d$x), ]
  unlist(lapply(split(d, d$x >= 0), function(s) split(s, (seq_len(nrow(s)) - 1) %/% ceiling(nrow(s) / 4))), recursive = FALSE)
}

variance <- function(fit, cluster) drop(vcovCL(fit, cluster = cluster, type = "HC1"))

sandwiched <- function(y, w, cluster) {
  fit <- lm(y ~ 1, weights = w)
  coef(fit) + c(-1, 1) * qt(0.975, length(unique(cluster)) - 1) * sqrt(variance(fit, cluster))
}

wilson <- function(y, w, cluster) {
  p <- weighted.mean(y, w)
  mass <- tapply(w, cluster, sum)
  n <- if (all(y == y[1])) sum(mass)^2 / sum(mass^2) else min(length(y), p * (1 - p) / variance(lm(y ~ 1, weights = w), cluster))
  level <- 2 * pnorm(qt(0.975, length(mass) - 1)) - 1
  suppressWarnings(prop.test(p * n, n, conf.level = level, correct = FALSE))$conf.int
}

# With a uniform kernel, the covariates are held at their weighted means in the window.
near <- d[abs(d$x) <= h, ]
fit <- lm(y ~ x + pmax(x, 0) + age + region, near, weights = weight)
part <- drop(model.matrix(fit)[, -(1:3)] %*% coef(fit)[-(1:3)])
near$adjusted <- near$y - part + weighted.mean(part, near$weight)

each <- function(bins, interval) unname(unlist(lapply(bins, interval)))
bins <- binned(d, 1.6 * h)
rows <- function(b) seq_len(nrow(b))
cases <- list(
  plain = each(bins, function(b) t.test(b$y, conf.level = 0.9)$conf.int),
  treatment = each(bins, function(b) t.test(b$noisy)$conf.int),
  weights = each(bins, function(b) sandwiched(b$y, b$weight, rows(b))),
  clusters = each(bins, function(b) sandwiched(b$y, b$weight, b$firm)),
  covariates = each(binned(near, h), function(b) sandwiched(b$adjusted, b$weight, b$firm)),
  share = each(bins, function(b) wilson(b$high, rep(1, nrow(b)), rows(b))),
  clusteredShare = each(bins, function(b) wilson(b$high, b$weight, b$firm))
)
lines <- sprintf('  "%s": [%s]', names(cases), sapply(cases, function(v) paste(sprintf("%.12g", v), collapse = ", ")))
writeLines(c("{", paste(lines, collapse = ",\n"), "}"), "bins.json")
