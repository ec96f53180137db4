# A stand-in for rdrobust(), written from docs/method.md. It holds its arguments against the sample
# and the estimate in `ours`, whose rows are in the file's order.
stand_in <- function(ours) function(y, x, c, deriv, p, level, kernel, scalepar = 1, h = NULL, b = NULL,
                                    fuzzy = NULL, covs = NULL, ginv.tol = 1e-20, cluster = NULL, weights = NULL) {
  same <- function(a, b) length(a) == length(b) && all(abs(a - b) <= 1e-11 * max(abs(b), 0))
  for (v in list(y, x, fuzzy, covs, cluster, weights)) {
    if (!is.null(v)) stopifnot("plain finite numbers" = is.numeric(v) && !is.object(v) && all(is.finite(v)) && NROW(v) == length(y))
  }
  x <- x - c
  steps <- max(abs(x)) / max(abs(ours$x))
  stopifnot(deriv == 1, "the outcome" = same(y, ours$y), "the running variable" = same(x / steps, ours$x))
  stopifnot("the sides" = (x >= 0) == (ours$x >= 0), "the bandwidth" = is.null(h) || same(h / steps, ours$h) && b == h)
  stopifnot("the clusters" = identical(match(cluster, cluster), match(ours$cluster, ours$cluster)))
  gaps <- unique(diff(sort(unique(x))))
  stopifnot("equal distances are equal" = !ours$grid || !anyDuplicated(signif(gaps, 9)))

  # Each number is scaled, and each category has an indicator for all but its first value in the order of bytes.
  terms <- lapply(unname(ours$covariates), function(v) {
    if (is.character(v)) outer(v, sort(unique(v), method = "radix")[-1], "==") + 0 else if (sd(v) > 0) scale(v)
  })
  terms <- do.call(cbind, terms)
  if (length(terms) == 0) {
    stopifnot("no covariates" = is.null(covs))
  } else {
    stopifnot("the number of terms" = identical(dim(covs), dim(terms)), "the tolerance" = ginv.tol == 1e-10)
    stopifnot("the terms" = apply(terms, 2, function(term) any(apply(covs, 2, same, term))))
  }

  u <- abs(x) / (steps * ours$h)
  k <- switch(kernel, triangular = pmax(1 - u, 0), epanechnikov = pmax(1 - u^2, 0), uniform = (u <= 1 + 1e-12) + 0)
  if (!is.null(weights)) k <- k * weights
  powers <- outer(x / (steps * ours$h), 0:p, "^")
  design <- cbind(powers * (x >= 0), powers, covs)
  kink <- function(v) lm.wfit(design, v, k)$coefficients[[2]] / (steps * ours$h)
  estimate <- scalepar * kink(y) / if (is.null(fuzzy)) 1 else kink(fuzzy)
  stopifnot("the estimate" = abs(estimate / ours$estimate - 1) < 1e-8)
  "agrees"
}

invisible(loadNamespace("haven")) # whose is.na() knows the values declared missing

# Runs each case's call, and prints a line for each: "agrees", or the error.
for (ours in jsonlite::read_json(commandArgs(TRUE)[1], simplifyVector = TRUE, simplifyDataFrame = FALSE)) {
  data <- if (endsWith(ours$file, ".dta")) haven::read_dta(ours$file) else
    if (endsWith(ours$file, ".rds")) readRDS(ours$file) else
    read.csv(ours$file, check.names = FALSE, colClasses = if (length(ours$spelled)) sapply(ours$spelled, function(name) "character") else NA)
  session <- list(data = data, rdrobust = stand_in(ours), library = function(...) NULL, summary = function(fit, all) if (all) fit)
  outcome <- tryCatch(suppressWarnings(eval(parse(text = ours$code), session)), error = conditionMessage)
  cat(gsub("\n", " ", outcome), "\n", sep = "")
}
