# Writes labels.dta.
library(haven)
write_dta(data.frame(
  x = 1:6,
  hours = labelled(c(40, -8, 35.5, -1, 20, 38), c("Not in this wave" = -8, "No answer" = -1)),
  health = labelled(c(1, 2, 3, 8, 2, 1), c(Good = 1, Fair = 2, Poor = 3, "Don't know" = 8)),
  view = labelled(c(-1, 0, 1, -1, 0, 1), c(Against = -1, For = 1)),
  job = labelled(c(1, 2, 3, 1, 2, 3), c(Clerk = 1, Other = 2, Other = 3))
), "labels.dta")
