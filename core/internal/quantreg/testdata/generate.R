# Writes objectives.json: quantreg's minimum on small problems. Run in this folder: Rscript generate.R
suppressMessages({library(quantreg); library(jsonlite)})
set.seed(7)
n <- 700
smooth <- round(runif(n, -1, 1), 4)
lattice <- sample(-6:6, n, TRUE) / 7
problems <- list(
  `no ties` = list(x = smooth, y = round(1 + abs(smooth) + rt(n, 3), 5)),
  `whole numbers, capped` = list(x = smooth, y = pmin(26, round(14 * rweibull(n, 1.3) + 4 * smooth))),
  `ties in both` = list(x = lattice, y = rpois(n, 2 + abs(lattice))),
  binary = list(x = lattice, y = rbinom(n, 1, 0.5 + 0.4 * lattice)))
taus <- c(0.01, 0.1, 0.25, 0.5, 0.51, 0.8, 0.99)
lines <- sapply(problems, function(d) {
  k <- 1 - abs(d$x)
  objectives <- lapply(1:3, function(p) sapply(taus, function(tau) {
    r <- cbind(1, outer(pmax(d$x, 0), 1:p, `^`), outer(pmin(d$x, 0), 1:p, `^`))
    e <- d$y - r %*% suppressWarnings(rq.wfit(r, d$y, tau, k, method = "br"))$coefficients
    sum(k * e * (tau - (e < 0)))
  }))
  toJSON(list(x = sort(d$x), y = d$y[order(d$x)], taus = taus, objectives = objectives), digits = I(14))
})
writeLines(c("{", paste0('"', names(problems), '": ', lines, collapse = ",\n"), "}"), "objectives.json")
