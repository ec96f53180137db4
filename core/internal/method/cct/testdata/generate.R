# Writes expected.json: the cct method from its formulas, with dense matrices and no shortcuts.
# Run it in this folder. It needs jsonlite.
panel <- read.csv("../../../../testdata/panel.csv")

kernels <- list(triangular = function(u) pmax(1 - abs(u), 0), epanechnikov = function(u) pmax(1 - u^2, 0), uniform = function(u) 1 * (abs(u) <= 1))
constants <- c(triangular = 2.576, epanechnikov = 2.34, uniform = 1.843)

cct <- function(spec) {
  s <- modifyList(list(outcome = "y", running = "x", kink = 0, order = 2, kernel = "triangular", donut = 0), spec)
  d <- panel[abs(panel[[s$running]] - s$kink) >= s$donut, ]
  x <- d[[s$running]] - s$kink
  y <- d[[s$outcome]]
  p <- s$order
  fuzzy <- is.null(s$slopeLeft)
  treatment <- if (fuzzy) d[[s$treatment]]
  cluster <- if (!is.null(s$cluster)) d[[s$cluster]]
  W <- if (!is.null(s$covariates)) model.matrix(reformulate(s$covariates), d)[, -1, drop = FALSE]
  sides <- list(x < 0, x >= 0)

  weight <- function(side, g) side * kernels[[s$kernel]](x / g) * (if (is.null(s$weights)) 1 else d[[s$weights]])
  powers <- function(o) outer(x, 0:o, "^")
  # Row nu + 1 holds the weights of the coefficient on x^nu.
  A <- function(side, o, g) {
    root <- sqrt(weight(side, g))
    qr.coef(qr(root * powers(o), tol = 1e-13), diag(root))
  }
  partial <- function(z, X, k) {
    if (is.null(W)) return(z)
    gamma <- tail(lm.wfit(cbind(X, W), z, k)$coefficients, ncol(W))
    drop(z - W %*% ifelse(is.na(gamma), 0, gamma))
  }
  variance <- function(a, z, side, o, g, window = g) {
    rows <- which(weight(side, window) > 0)
    if (is.null(cluster)) {
      e <- sapply(rows, function(i) {
        others <- setdiff(rows, i)
        distance <- round(abs(x[others] - x[i]), 10)
        near <- others[distance <= sort(distance)[3]]
        sqrt(length(near) / (length(near) + 1)) * (z[i] - mean(z[near]))
      })
      return(sum((a[rows] * e)^2))
    }
    e <- z - powers(o) %*% (A(side, o, g) %*% z)
    sums <- tapply((a * e)[rows], cluster[rows], sum)
    G <- length(sums)
    n <- length(rows)
    sum(sums^2) * G / (G - 1) * (n - 1) / (n - o - 1)
  }

  h <- b <- s$bandwidth
  if (is.null(h)) {
    ranges <- c(-min(x), max(x))
    repeats <- any(sapply(sides, function(side) mean(duplicated(x[side])) >= 0.2))
    least <- if (repeats) max(sapply(sides, function(side) max(head(sort(unique(abs(x[side]))), 10)))) + 1e-8 else 0
    pilot <- constants[[s$kernel]] * min(sd(x), IQR(x, type = 2) / 1.349) * length(unique(x))^-0.2
    pilot <- max(min(pilot, max(ranges)), least)
    ratio <- fuzzy && all(sapply(sides, function(side) var(treatment[side]) > 0))
    H <- function(o, nu, g, lambda) {
      t <- sapply(1:2, function(i) {
        side <- sides[[i]]
        alpha <- A(side, o, pilot)[nu + 1, ]
        delta <- A(side, o + 1, g[i])[o + 2, ]
        z <- partial(y, powers(o), weight(side, pilot))
        if (ratio) {
          B <- partial(treatment, powers(o), weight(side, pilot))
          z <- (z - sum(alpha * z) / sum(alpha * B) * B) / (factorial(nu) * sum(alpha * B))
        }
        kappa <- sum(alpha * x^(o + 1)) / pilot^(o + 1 - nu)
        c(V = (2 * nu + 1) * pilot^(2 * nu + 1) * variance(alpha, z, side, o, pilot),
          B = kappa * sum(delta * z), R = 3 * kappa^2 * variance(delta, z, side, o + 1, g[i]))
      })
      min((sum(t["V", ]) / (2 * (o + 1 - nu) * (diff(t["B", ])^2 + lambda * sum(t["R", ]))))^(1 / (2 * o + 3)), max(ranges))
    }
    wide <- max(H(p + 2, p + 2, ranges, 0), least)
    b <- H(p + 1, p + 1, c(wide, wide), 1)
    h <- H(p, 1, c(b, b), 1)
  }

  u <- lapply(1:2, function(i) c(-1, 1)[i] * A(sides[[i]], p, h)[2, ])
  w <- lapply(1:2, function(i) u[[i]] - sum(u[[i]] * x^(p + 1)) * A(sides[[i]], p + 1, b)[p + 2, ])
  adjusted <- function(z) partial(z, cbind(sides[[1]] * powers(p), sides[[2]] * powers(p)), weight(1, h))
  total <- function(a, z) sum((a[[1]] + a[[2]]) * z)
  if (fuzzy) {
    B <- adjusted(treatment)
    estimate <- total(u, adjusted(y)) / total(u, B)
    z <- (adjusted(y) - estimate * B) / total(u, B)
    corrected <- estimate + total(w, z)
  } else {
    z <- adjusted(y) / (s$slopeRight - s$slopeLeft)
    estimate <- total(u, z)
    corrected <- total(w, z)
  }
  se <- function(a, o, g) sqrt(sum(sapply(1:2, function(i) variance(a[[i]], z, sides[[i]], o, g, max(h, b)))))
  list(spec = s, want = c(estimate, se(u, p, h), h, corrected, se(w, p + 1, b), b))
}

sharp <- function(...) list(slopeLeft = 0.5, slopeRight = 2.5, ...)
both <- c("age", "region")
specs <- list(
  "default" = sharp(),
  "linear uniform" = sharp(order = 1, kernel = "uniform"),
  "cubic epanechnikov" = sharp(order = 3, kernel = "epanechnikov"),
  "given bandwidth" = sharp(bandwidth = 0.6),
  "donut" = sharp(donut = 0.04, order = 1),
  "weights" = sharp(weights = "weight"),
  "covariates" = sharp(covariates = both),
  "clusters" = sharp(cluster = "unit"),
  "whole outcome" = sharp(outcome = "whole"),
  "mass points" = sharp(running = "age", kink = 40),
  "mass points, clustered" = sharp(running = "age", kink = 40.5, cluster = "unit", order = 1),
  "fuzzy" = list(treatment = "noisy"),
  "everything" = list(treatment = "noisy", covariates = both, cluster = "unit", weights = "weight", order = 1)
)
lines <- sapply(specs, function(spec) jsonlite::toJSON(cct(spec), auto_unbox = TRUE, digits = I(13)))
writeLines(c("{", paste0('"', names(specs), '": ', lines, c(rep(",", length(specs) - 1), "")), "}"), "expected.json")
