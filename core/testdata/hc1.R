# Writes hc1.json: estimates and standard errors of lm with sandwich, on panel.csv. Run in this folder: Rscript hc1.R
suppressMessages({library(sandwich); library(jsonlite)})
d <- subset(read.csv("panel.csv"), abs(x) < 0.8)
d$k <- (1 - abs(d$x) / 0.8) * d$weight
d$bend <- 2 * pmax(d$x, 0) # the policy's slope rises by 2
figures <- function(fit, variance, term = "bend") c(coef(fit)[[term]], sqrt(variance[term, term]))
plain <- function(fit) figures(fit, vcovHC(fit, type = "HC1"))
clustered <- function(fit) figures(fit, vcovCL(fit, cluster = fit$unit, type = "HC1"))
on <- function(formula, rows = d) { fit <- lm(formula, rows, weights = k); fit$unit <- rows$unit; fit }

# As in fixest, effects that are nested in the clusters are not counted in k, and a row alone in its unit is left out.
paired <- subset(d, ave(x, unit, FUN = length) > 1)
within <- on(y ~ x + bend + factor(unit) + region, paired)
n <- nrow(paired)
nested <- figures(within, vcovCL(within, cluster = paired$unit, type = "HC0") * (n - 1) / (n - 5))

# Two-stage least squares, with the bend as the instrument.
Z <- cbind(1, d$x, d$bend); X <- cbind(1, d$x, d$noisy)
bread <- solve(crossprod(Z * d$k, X))
beta <- bread %*% crossprod(Z * d$k, d$y)
scores <- Z * c(d$k * (d$y - X %*% beta))
fuzzy <- c(beta[3], sqrt((bread %*% crossprod(scores) %*% t(bread))[3, 3] * nrow(d) / (nrow(d) - 3)))

writeLines(toJSON(digits = I(12), list(
  plain = plain(on(y ~ x + bend)),
  covariates = plain(on(y ~ x + bend + age + region + town)),
  jump = plain(on(y ~ x + bend + I(x >= 0) + region)),
  `shared square` = plain(on(y ~ x + bend + I(x^2))),
  clusters = clustered(on(y ~ x + bend + age + region)),
  nested = nested,
  fuzzy = fuzzy)), "hc1.json")
