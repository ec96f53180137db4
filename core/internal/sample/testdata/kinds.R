# Writes kinds.rds.
library(haven)
saveRDS(data.frame(
  x = 1:4, y = c(2, 3, 5, 7),
  long = 2^60 + c(0, 256, 256, 512),
  id = bit64::as.integer64(c("1152921504606846976", "1152921504606846977", "1152921504606846977", "1152921504606846978")),
  firm = labelled(c(1, 2, 3, 4), c("10 staff" = 1, "10 staff" = 2, "20 staff" = 3, "20 staff" = 4)),
  iso = c("NA", NA, "US", "."),
  grade = ordered(c("low", "high", "mid", "low"), c("low", "mid", "high")),
  sex = labelled(c("M", "F", "F", "M"), c(Male = "M", Female = "F")),
  row.names = c(11L, 12L, 15L, 19L)
), "kinds.rds")
