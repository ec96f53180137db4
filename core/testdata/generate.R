# Writes panel.csv, expected.json and differences.json: the formulas of docs/method.md in dense
# matrices, with quantreg for the quantile fits. Run in this folder: Rscript generate.R
suppressMessages({library(quantreg); library(jsonlite)})
set.seed(20)
n <- 900
unit <- rep(1:150, each = 6)
x <- round(runif(150, -1, 1)[unit] + rnorm(n, 0, 0.15), 5)
age <- round(40 + 5 * x + rnorm(n, 0, 8))
region <- sample(c("north", "south", "east"), n, TRUE)
b <- round(2 + 0.5 * x + 2 * pmax(x, 0) + rnorm(n, 0, 0.05), 5)
y <- round(3 + 0.6 * b + sin(2 * x) + 0.01 * age + 0.2 * (region == "east") +
  rnorm(150, 0, 0.1)[unit] + (0.3 + 0.1 * pmax(x, 0)) * rnorm(n), 5)
d <- data.frame(x, y, b, noisy = round(b + rnorm(n, 0, 0.4), 5), age, region, unit, weight = round(runif(n, 0.5, 3), 2))
d$firm <- paste0("f", ifelse(seq_len(n) %% 31 == 0, 1000 + seq_len(n), (seq_len(n) * 7) %% 60))
d$town <- paste0("t", (seq_len(n) %/% 4) %% 11)
d$whole <- pmin(floor(8 * y - 16), 38)
write.csv(d, "panel.csv", row.names = FALSE, quote = FALSE)

kernel <- list(
  tricube = function(u) ifelse(abs(u) < 1, 70 / 81 * (1 - abs(u)^3)^3, 0),
  triangular = function(u) ifelse(abs(u) < 1, 1 - abs(u), 0),
  epanechnikov = function(u) ifelse(abs(u) < 1, 3 / 4 * (1 - u^2), 0),
  uniform = function(u) ifelse(abs(u) <= 1, 1 / 2, 0))
regressors <- function(u, p) {
  r <- matrix(1, length(u), 2 * p + 1)
  for (j in seq_len(p)) { r[, 2 * j] <- pmax(u, 0)^j; r[, 2 * j + 1] <- pmin(u, 0)^j }
  r
}
difference <- function(size, nu) (seq_len(size) == 2 * nu) - (seq_len(size) == 2 * nu + 1)

# One weighted design on the rows inside the window.
design <- function(h, p = 2, K = kernel$tricube, w = 1, extra = NULL, jump = FALSE) {
  k <- K(x / h) * w; rows <- which(k > 0); k <- k[rows]
  r <- regressors(x[rows] / h, p)
  if (jump) r <- cbind(r, x[rows] >= 0)
  if (!is.null(extra)) r <- cbind(r, scale(extra[rows, ], apply(extra[rows, ], 2, weighted.mean, k), FALSE))
  solver <- solve(t(r) %*% (k * r), t(k * r))
  leverage <- colSums(t(r) * solver); keep <- 1 - pmin(leverage, 0.9)
  list(h = h, rows = rows, k = k, r = r, solver = solver, leverage = leverage, keep = keep, kink = difference(ncol(r), 1) / h, level = diag(ncol(r))[1, ])
}
raw <- function(D, z) drop(z - D$r %*% (D$solver %*% z))
linear <- function(D, z, contrast) {
  a <- drop(contrast %*% D$solver)
  list(value = sum(a * z), psi = a * raw(D, z) / D$keep)
}
variance <- function(D, psi, groups = NULL) {
  if (is.null(groups)) return(sum(psi^2))
  s <- tapply(psi, groups[D$rows], sum)
  sum(s^2) * length(s) / (length(s) - 1)
}
coefficients <- function(D, tau) rq.wfit(D$r, y[D$rows], tau, D$k)$coefficients
weightedQuantile <- function(v, k, level) sort(v)[which(cumsum(k[order(v)]) >= level * sum(k))[1]]
halfWidth <- function(D, tau) min(bandwidth.rq(tau, sum(D$k)^2 / sum(D$k^2), hs = TRUE), 0.9 * min(tau, 1 - tau))
sparsity <- function(D, tau, e) {
  delta <- halfWidth(D, tau)
  (weightedQuantile(e, D$k, tau + delta) - weightedQuantile(e, D$k, tau - delta)) / (2 * delta)
}

change <- 2
mean_effect <- function(D) linear(D, y[D$rows], D$kink / change)
quantile_effect <- function(D, tau) {
  beta <- coefficients(D, tau); e <- drop(y[D$rows] - D$r %*% beta); delta <- halfWidth(D, tau)
  f0 <- 1 / sparsity(D, tau, e)
  gap <- drop(D$r %*% (coefficients(D, tau + delta) - coefficients(D, tau - delta)))
  f <- pmax(pmin(ifelse(gap > 0, 2 * delta / gap, Inf), 4 * f0), f0 / 4)
  a <- drop(D$r %*% solve(t(D$r) %*% (D$k * f * D$r), D$kink / change)) * D$k
  list(value = sum(D$kink * beta) / change, psi = a * (tau - (e < -1e-9)) / D$keep)
}
distribution_effect <- function(D, plain, at) {
  trend <- mean(coefficients(plain, 0.5)[2:3]) / D$h
  linear(D, as.numeric(y - trend * x <= at)[D$rows], D$kink / change)
}
lorenz_effect <- function(D, tau, Y = y[D$rows], q = drop(D$r %*% coefficients(D, tau))) {
  Z <- tau * q + pmin(Y - q, 0)
  mu <- linear(D, Y, D$level); m <- linear(D, Y, D$kink / change); L <- linear(D, Z, D$level)$value / mu$value
  top <- linear(D, Z - L * Y, D$kink / change); delta <- top$value / mu$value
  list(value = delta, psi = (top$psi - linear(D, Z - L * Y, D$level)$psi * m$value / mu$value - delta * mu$psi) / mu$value)
}
sd_effect <- function(D) {
  Z <- raw(D, y[D$rows])^2; v <- linear(D, Z, D$level); k <- linear(D, Z, D$kink / change)
  list(value = k$value / (2 * sqrt(v$value)), psi = k$psi / (2 * sqrt(v$value)) - k$value * v$psi / (4 * v$value^1.5))
}
combine <- function(parts, weights) list(
  value = sum(weights * sapply(parts, `[[`, "value")), psi = drop(sapply(parts, `[[`, "psi") %*% weights))
summarise <- function(D, parts, groups = NULL) list(
  estimate = I(sapply(parts, `[[`, "value")), se = I(sapply(parts, function(p) sqrt(variance(D, p$psi, groups)))))

taus <- c(0.25, 0.5, 0.9)
everything <- function(D, groups = NULL) lapply(list(
  mean = list(mean_effect(D)),
  quantile = lapply(taus, quantile_effect, D = D),
  distribution = lapply(sort(sapply(taus, function(t) coefficients(D, t)[1])), distribution_effect, D = D, plain = D),
  lorenz = lapply(taus, lorenz_effect, D = D),
  gini = list(combine(lapply(1:99 / 100, lorenz_effect, D = D), rep(-0.02, 99))),
  sd = list(sd_effect(D)),
  iqr = list(combine(lapply(c(0.25, 0.75), quantile_effect, D = D), c(-1, 1)))), summarise, D = D, groups = groups)

# A heaped outcome, through fixed thresholds.
heaped <- function(D, taus, groups = NULL) {
  Y <- d$whole[D$rows]; v <- sort(unique(Y)); m <- length(v)
  below <- lapply(v, function(at) linear(D, as.numeric(Y <= at), D$level))
  F <- pmin(pmax(sort(sapply(below, `[[`, "value")), 0), 1)
  edges <- c(v[1] - (v[2] - v[1]) / 2, (v[-1] + v[-m]) / 2, v[m] + (v[m] - v[m - 1]) / 2)
  Q <- function(tau) { k <- which(F >= tau)[1]; approx(c(0, F)[k + 0:1], edges[k + 0:1], tau)$y }
  spread <- function(tau) {
    cell <- match(Y, v); delta <- halfWidth(D, tau)
    Z <- pmin(pmax((Q(tau) - edges[cell]) / diff(edges)[cell], 0), 1)
    linear(D, Z, -D$kink / change * (Q(tau + delta) - Q(tau - delta)) / (2 * delta))
  }
  cut <- function(tau, k = which(F >= tau)[1]) lorenz_effect(D, tau, Y, v[k])
  ends <- sapply(taus, function(tau) {
    k <- which(F >= tau)[1]
    near <- function(step) which(abs(F[-m] - tau) <= 2 * sqrt(variance(D, below[[step]]$psi, groups)))
    candidates <- unique(c(k, min(k, near(k - 1)), max(k, near(k) + 1)))
    range(sapply(candidates, function(j) with(cut(tau, j), value + c(-1, 1) * qnorm(0.975) * sqrt(variance(D, psi, groups)))))
  })
  all <- lapply(list(
    quantile = lapply(taus, spread), lorenz = lapply(taus, cut),
    gini = list(combine(lapply(1:99 / 100, cut), rep(-0.02, 99))),
    iqr = list(combine(lapply(c(0.25, 0.75), spread), c(-1, 1)))), summarise, D = D, groups = groups)
  all$lorenz[c("lower", "upper")] <- list(ends[1, ], ends[2, ])
  all
}

# The kernel's constants, by numerical integration.
limits <- function(o, K = kernel$tricube) {
  size <- 2 * o + 1
  over <- function(f, side) integrate(f, min(0, side), max(0, side), rel.tol = 1e-13)$value
  square <- function(power, side) outer(1:size, 1:size, Vectorize(function(i, j)
    over(function(u) regressors(u, o)[, i] * regressors(u, o)[, j] * K(u)^power, side)))
  theta <- function(side) sapply(1:size, function(i) over(function(u) regressors(u, o)[, i] * u^(o + 1) * K(u), side))
  list(inverse = solve(square(1, 1) + square(1, -1)), theta = cbind(theta(1), theta(-1)), psi = list(square(2, 1), square(2, -1)))
}
constants <- lapply(1:3, limits)
biasContrast <- function(o, g) c(rep(0, 2 * o + 1), g %*% constants[[o]]$inverse %*% constants[[o]]$theta)
thumb <- min(sd(x), IQR(x) / 1.349) * n^(-1 / 5)

# The default rule. The floor is far below these bandwidths.
defaultRule <- function(measure, p = 2) {
  reach <- unname(quantile(abs(x), 0.99)); pilot <- min(3.09 * thumb, reach)
  step <- function(o, g, nu, b) {
    V <- pilot * measure(design(pilot, o), g)[2, ]
    high <- measure(design(b, o + 1), biasContrast(o, g))
    min(reach, ((1 + 2 * nu) / (2 * (o + 1 - nu)) / mean((high[1, ]^2 + high[2, ]) / b^(2 * o + 2) / V))^(1 / (2 * o + 3)))
  }
  g <- difference(2 * p + 1, 1)
  step(p, g, 1, step(p + 1, biasContrast(p, g), p + 1, reach)) * n^(-p / ((2 * p + 3) * (p + 3)))
}
meanMeasure <- function(D, g) with(linear(D, y[D$rows], g), cbind(c(value, sum(psi^2))))
decileMeasure <- function(D, g) sapply(1:9 / 10, function(tau) {
  beta <- coefficients(D, tau)
  c(sum(g * beta), tau * (1 - tau) * sparsity(D, tau, drop(y[D$rows] - D$r %*% beta))^2 * sum((g %*% D$solver / D$keep)^2))
})

# The published procedure, with p = 2.
K <- kernel$tricube
fX <- mean(K(x / (2.576 * thumb))) / (2.576 * thumb)
fYX <- local({
  line <- lm(scale(y) ~ scale(x)); slope <- max(abs(coef(line)[2]), 0.1); s <- summary(line)$sigma
  lambda <- pnorm(3) - pnorm(-3)
  R <- integrate(function(u) K(u)^2, -1, 1, rel.tol = 1e-13)$value
  rho <- integrate(function(u) u^2 * K(u), -1, 1, rel.tol = 1e-13)$value
  v <- sqrt(2 * pi) * (3 * slope^2 + 8 * s^2) * lambda - 48 * s^2 * exp(-4.5)
  h2 <- (48 * R^2 * s^5 * (288 * pi^9 * lambda^2)^(1 / 8) /
    (rho^4 * slope^2.5 * v^0.75 * (sqrt(v) + slope * (18 * pi * lambda^2)^0.25)) / n)^(1 / 6)
  h1 <- (slope^2 * v / (3 * sqrt(2 * pi) * lambda))^0.25 * h2 * sd(y)
  function(at) weighted.mean(K((y - at) / h1), K(x / (h2 * sd(x)))) / h1
})
optimal <- function(o, nu, parts) ((1 + 2 * nu) / (2 * (o + 1 - nu)) * parts[["V"]] / parts[["B"]]^2 / n)^(1 / (2 * o + 3))
# fit(r, y, k) returns coefficients, and the error's variance on the right and the left.
stage <- function(fit, o, nu, k) {
  f <- fit(regressors(x[k > 0], o + 1), y[k > 0], k[k > 0]); g <- difference(2 * o + 1, nu); a <- constants[[o]]$inverse %*% g
  middle <- f$s2[1] * constants[[o]]$psi[[1]] + f$s2[2] * constants[[o]]$psi[[2]]
  c(B = sum(biasContrast(o, g) * f$beta), V = drop(t(a) %*% middle %*% a) / fX, level = unname(f$beta[1]))
}
twoSteps <- function(fit) stage(fit, 2, 1, K(x / optimal(3, 3, stage(fit, 3, 3, rep(1, n)))))
leastSquares <- function(r, z, k) {
  f <- lm.wfit(r, z, k); at <- r[, 2] + r[, 3]
  list(beta = f$coefficients, s2 = sapply(list(at >= 0, at < 0), function(s) coef(lm(f$residuals[s]^2 ~ at[s], weights = k[s]))[1]))
}
checkLoss <- function(tau) function(r, z, k) {
  beta <- rq.wfit(r, z, tau, k)$coefficients
  list(beta = beta, s2 = rep(tau * (1 - tau) / fYX(beta[1])^2, 2))
}
fine <- 1:99 / 100
integral <- function(tau) sapply(1:99, function(i) {
  g <- as.numeric(1:99 == i)[1:round(100 * tau)]
  0.01 * g[1] + sum(0.005 * (head(g, -1) + tail(g, -1)))
})
loading <- function(D) drop(D$r %*% constants[[2]]$inverse %*% difference(5, 1)) * D$k / (n * D$h^2 * fX * change)
meanParts <- twoSteps(leastSquares)
fineParts <- sapply(fine, function(u) twoSteps(checkLoss(u)))
table <- function(m) list(estimate = I(m[1, ]), se = I(m[2, ]), bandwidth = I(m[3, ]))
published <- list(
  mean = table(cbind(local({
    D <- design(optimal(2, 1, meanParts))
    c(mean_effect(D)$value, sqrt(sum((loading(D) * raw(D, y[D$rows]))^2)), D$h)
  }))),
  quantile = table(sapply(taus, function(tau) {
    D <- design(optimal(2, 1, fineParts[, round(100 * tau)])); beta <- coefficients(D, tau)
    c(sum(D$kink * beta) / change, sqrt(tau * (1 - tau) * sum(loading(D)^2)) / fYX(beta[1]), D$h)
  })),
  lorenz = table(sapply(taus, function(tau) {
    w <- integral(tau); L <- sum(w * sort(fineParts["level", ])) / meanParts[["level"]]
    D <- design(optimal(2, 1, c(B = sum(w * fineParts["B", ]) - L * meanParts[["B"]], V = sum(w * fineParts["V", ]) + L^2 * meanParts[["V"]])))
    betas <- sapply(fine, coefficients, D = D); levels <- sort(betas[1, ])
    mu <- linear(D, y[D$rows], D$level)$value; L <- sum(w * levels) / mu
    v <- w / sapply(levels, fYX); bridge <- drop(v %*% (outer(fine, fine, pmin) - outer(fine, fine)) %*% v)
    c((sum(w * (D$kink %*% betas)) / change - L * mean_effect(D)$value) / mu,
      sqrt(bridge * sum(loading(D)^2) + L^2 * sum((loading(D) * raw(D, y[D$rows]))^2)) / mu, D$h)
  })))

controls <- cbind(age, region == "north", region == "south")
fuzzy <- function(D, z, treatment) {
  top <- linear(D, z[D$rows], D$kink); bottom <- linear(D, treatment[D$rows], D$kink); ratio <- top$value / bottom$value
  list(value = ratio, psi = (top$psi - ratio * bottom$psi) / bottom$value)
}
# Bias-aware intervals. target(W) gives the coefficients of a point's curve on the wide design W.
biasAware <- function(D, p, parts, targets, groups = NULL, ...) {
  reach <- unname(quantile(abs(x), 0.99)); W <- design(reach, p + 2, kernel$uniform, ...)
  ends <- rev(range(x[W$rows])) / reach
  M <- sapply(targets, function(target) {
    top <- matrix(target(W)[2 * p + 2:5], 2)
    max(abs(c(top[, 1], top[, 1] + (p + 2) * top[, 2] * ends))) * factorial(p + 1) / reach^(p + 1)
  })
  a <- drop(D$kink %*% D$solver); t <- (1:20000 - 0.5) / 20000 * D$h
  unit <- sum(sapply(c(-1, 1), function(s) mean(abs(a %*% pmax(outer(s * x[D$rows], t, "-"), 0)^p)))) * D$h / factorial(p)
  s <- summarise(D, parts, groups); half <- s$se * sqrt(qchisq(0.95, 1, (M * unit / change / s$se)^2))
  c(s, list(curvature = I(M), lower = I(s$estimate - half), upper = I(s$estimate + half)))
}
meanCurve <- function(W) drop(W$solver %*% y[W$rows])
partial <- function(D, tau) { q <- drop(D$r %*% coefficients(D, tau)); tau * q + pmin(y[D$rows] - q, 0) }
honest <- function(D, p) list(
  mean = biasAware(D, p, list(mean_effect(D)), list(meanCurve)),
  quantile = biasAware(D, p, lapply(taus, quantile_effect, D = D), lapply(taus, function(tau) function(W) coefficients(W, tau))),
  iqr = biasAware(D, p, list(combine(lapply(c(0.25, 0.75), quantile_effect, D = D), c(-1, 1))), list(function(W) coefficients(W, 0.75) - coefficients(W, 0.25))),
  lorenz = biasAware(D, p, lapply(taus, lorenz_effect, D = D), lapply(taus, function(tau) function(W) {
    mu <- meanCurve(D)[1]; L <- linear(D, partial(D, tau), D$level)$value / mu
    drop(W$solver %*% (partial(W, tau) - L * y[W$rows])) / mu
  })))
# The weights, with 0 on rows that are alone in a category within the bandwidth, or become so.
withoutLone <- function(h, factors, w = 1) {
  w <- w * (abs(x) < h)
  repeat {
    alone <- w > 0 & Reduce(`|`, lapply(factors, function(f) ave(as.numeric(w > 0), f, FUN = sum) == 1))
    if (!any(alone)) return(w)
    w[alone] <- 0
  }
}
# A design with age and categories, whose leverage is less that of the categories nested in the clusters.
absorbing <- function(h, p, nested, others = list(), w = 1) {
  indicators <- function(factors) do.call(cbind, lapply(factors, function(f) model.matrix(~ factor(f) - 1)))
  w <- withoutLone(h, c(nested, others), w); W <- cbind(1, age, indicators(c(nested, others)))
  free <- with(qr(W[w > 0, ]), pivot[2:rank])
  D <- design(h, p, w = w, extra = W[, free])
  own <- hatvalues(lm(y[D$rows] ~ indicators(nested)[D$rows, ], weights = D$k))
  D$keep <- 1 - pmin(D$leverage - own, 0.9)
  D
}
# Three crossed categories, one with levels of a single row, by lm on the other rows.
byLm <- function(D) {
  near <- d[D$rows, ]; W <- model.matrix(~ age + region + firm + town, near)[, -1]
  X <- cbind(D$r, near$x >= 0, scale(W, apply(W, 2, weighted.mean, D$k), FALSE))
  f <- lm(near$y ~ X - 1, weights = D$k); stopifnot(!anyNA(coef(f)), sum(abs(x) < D$h) > nrow(near) + 5)
  psi <- t(solve(crossprod(X, D$k * X), t(D$k * X))) * resid(f) / (1 - pmin(hatvalues(f), 0.9))
  list(estimate = I(sum(coef(f)[1:5] * D$kink) / change), se = I(sqrt(sum((psi[, 1:5] %*% D$kink)^2)) / change),
    baseline = I(unname(coef(f)[1])), age = I(unname(coef(f)[7])), ageSE = I(sqrt(sum(psi[, 7]^2))))
}
# Regions that lie on one side each. The baseline has them at the left side's shares, and age at its mean.
sidedByLm <- function(D) {
  near <- d[D$rows, ]; W <- model.matrix(~ interaction(region, x >= 0) - 1, near)
  f <- lm(near$y ~ D$r[, -1] + near$age + W - 1, weights = D$k); X <- model.matrix(f); stopifnot(!anyNA(coef(f)))
  at <- c(0, 0, 0, 0, weighted.mean(near$age, D$k), apply(W, 2, weighted.mean, D$k * (near$x < 0)))
  kink <- c(D$kink[-1] / change, rep(0, 7)); mu <- sum(at * coef(f)); effect <- sum(kink * coef(f))
  psi <- t(solve(crossprod(X, D$k * X), t(D$k * X))) * resid(f) / (1 - hatvalues(f))
  c(mu, 2 * effect / mu, 2 / mu * sqrt(sum((psi %*% (kink - effect / mu * at))^2)))
}
byUnit <- absorbing(0.8, 1, list(unit), w = d$weight)
byTown <- absorbing(0.8, 2, list(paste(d$town, region), paste(d$town, age > 40)), list(d$firm))
full <- design(0.6, 1, w = d$weight, extra = controls, jump = TRUE)

wide <- design(0.8); adjusted <- design(0.8, extra = controls); line <- design(0.8, 1)
sharp <- function(...) c(list(slopeLeft = 0.5, slopeRight = 2.5, quantiles = taus), list(...))
cases <- list(
  tricube = list(spec = sharp(bandwidth = 0.8), want = everything(wide)),
  `linear triangular` = list(spec = sharp(bandwidth = 0.5, order = 1, kernel = "triangular"), want = everything(design(0.5, 1, kernel$triangular))),
  `cubic epanechnikov` = list(spec = sharp(bandwidth = 1, order = 3, kernel = "epanechnikov"), want = everything(design(1, 3, kernel$epanechnikov))),
  `uniform, weighted and clustered` = list(
    spec = sharp(bandwidth = 0.7, kernel = "uniform", weights = "weight", cluster = "unit"),
    want = everything(design(0.7, 2, kernel$uniform, d$weight), unit)),
  jump = list(spec = sharp(bandwidth = 0.8, jump = TRUE), want = everything(design(0.8, jump = TRUE))),
  heaped = list(spec = sharp(outcome = "whole", bandwidth = 0.8), want = heaped(wide, taus)),
  `heaped, weighted and clustered` = list(
    spec = sharp(outcome = "whole", bandwidth = 0.6, order = 1, weights = "weight", cluster = "unit"),
    want = heaped(design(0.6, 1, w = d$weight), taus, unit)),
  covariates = list(spec = sharp(bandwidth = 0.8, covariates = c("age", "region"), thresholds = c(4.5, 4.9)), want = list(
    mean = summarise(adjusted, list(mean_effect(adjusted))),
    distribution = summarise(adjusted, lapply(c(4.5, 4.9), distribution_effect, D = adjusted, plain = wide)))),
  absorbed = list(
    spec = sharp(bandwidth = 0.8, covariates = c("region", "age", "firm", "town"), weights = "weight", jump = TRUE),
    want = list(mean = byLm(design(0.8, w = withoutLone(0.8, d[c("firm", "town")], d$weight))))),
  `nested and fuzzy` = list(
    spec = list(treatment = "b", bandwidth = 0.8, order = 1, covariates = c("age", "i.unit"), cluster = "unit", weights = "weight", thresholds = I(4.7)),
    want = list(
      mean = summarise(byUnit, list(fuzzy(byUnit, y, b)), unit),
      distribution = summarise(byUnit, list(
        fuzzy(byUnit, y - mean(coefficients(design(0.8, 1, w = d$weight), 0.5)[2:3]) / 0.8 * x <= 4.7, b)), unit))),
  `nested beside a larger category` = list(
    spec = sharp(bandwidth = 0.8, covariates = c("age", "factor(town, region)", "firm", "factor(town, age > 40)"), cluster = "town"),
    want = list(mean = summarise(byTown, list(mean_effect(byTown)), d$town))),
  `nested and honest` = list(
    spec = sharp(method = "honest", bandwidth = 0.8, covariates = c("age", "i.unit"), cluster = "unit", weights = "weight"),
    want = list(mean = summarise(byUnit, list(mean_effect(byUnit)), unit))),
  fuzzy = list(spec = list(treatment = "b", bandwidth = 0.8, order = 1, cluster = "unit", thresholds = I(4.7)), want = list(
    mean = summarise(line, list(fuzzy(line, y, b)), unit),
    distribution = summarise(line, list(fuzzy(line, y - mean(coefficients(line, 0.5)[2:3]) / 0.8 * x <= 4.7, b)), unit))),
  `chosen bandwidths` = list(spec = sharp(), want = list(
    mean = list(bandwidth = I(defaultRule(meanMeasure))), quantile = list(bandwidth = rep(defaultRule(decileMeasure), 3)))),
  honest = list(spec = sharp(method = "honest", bandwidth = 0.8), want = honest(line, 1)),
  `honest quadratic` = list(spec = sharp(method = "honest", bandwidth = 0.8, order = 2), want = honest(wide, 2)),
  `honest with everything` = list(
    spec = sharp(method = "honest", bandwidth = 0.6, covariates = c("age", "region"), weights = "weight", cluster = "unit", jump = TRUE),
    want = list(mean = biasAware(full, 1, list(mean_effect(full)), list(meanCurve), unit, w = d$weight, extra = controls, jump = TRUE))),
  published = list(spec = sharp(method = "paper"), want = published))

# Differences, from influence values laid out by row of the file. Rows outside a group get no weight.
inFile <- function(D, part) replace(numeric(n), D$rows, part$psi)
gap <- function(A, a, B, b, groups = seq_len(n)) {
  rows <- union(A$rows, B$rows); s <- tapply((inFile(A, a) - inFile(B, b))[rows], groups[rows], sum)
  c(a$value - b$value, sqrt(sum(s^2) * if (max(groups) < n) length(s) / (length(s) - 1) else 1))
}
young <- design(0.8, w = age < 40); old <- design(0.8, w = age >= 40)
writeLines(toJSON(digits = I(12), list(
  `separate groups` = gap(old, mean_effect(old), young, mean_effect(young)),
  `groups that share clusters` = gap(old, mean_effect(old), young, mean_effect(young), unit),
  `medians that share clusters` = gap(old, quantile_effect(old, 0.5), young, quantile_effect(young, 0.5), unit),
  `two outcomes` = gap(wide, linear(wide, b[wide$rows], wide$kink / change), wide, mean_effect(wide)),
  `two bandwidths` = gap(design(0.5), mean_effect(design(0.5)), wide, mean_effect(wide), unit))), "differences.json")
writeLines(c("{", paste0('"', names(cases), '": ', sapply(cases, toJSON, auto_unbox = TRUE, digits = I(12)), collapse = ",\n"), "}"), "expected.json")

# Figures that expected.json has no place for.
byUnitNarrow <- absorbing(0.5, 1, list(unit), w = d$weight)
writeLines(toJSON(digits = I(12), list(
  sided = sidedByLm(design(0.8, w = d$weight)),
  firstStage = with(linear(byUnit, b[byUnit$rows], byUnit$kink), c(value, sqrt(variance(byUnit, psi, unit)))),
  difference = gap(byUnitNarrow, mean_effect(byUnitNarrow), byUnit, mean_effect(byUnit), unit))), "categories.json")
