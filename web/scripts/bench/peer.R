# Prints the seconds that R takes for one task. Usage: Rscript peer.R read.csv|pfnb FILE
args <- commandArgs(TRUE)
seconds <- system.time(d <- read.csv(args[2]))
if (args[1] == "pfnb") {
  u <- d$x / 0.3
  inside <- abs(u) < 1
  u <- u[inside]
  k <- (1 - abs(u)^3)^3
  design <- cbind(1, pmax(u, 0), pmin(u, 0), pmax(u, 0)^2, pmin(u, 0)^2) * k
  outcome <- d$y[inside] * k
  solve <- quantreg::rq.fit.pfnb
  seconds <- system.time(solve(design, outcome, 1:99 / 100))
}
cat(seconds[["elapsed"]])
