# Writes the fixtures that come from R's foreign and write.table. Run in this folder.
frame <- data.frame(
  count = c(1L, NA, 2147483646L), wage = c(4575.25, -0.2, NA), paid = c(TRUE, FALSE, NA),
  code = c("01", "1.1", "1.10"), weeks = factor(c("13", "26", "13")))
for (version in c(6, 7, 8, 10)) foreign::write.dta(frame, sprintf("foreign-%d.dta", version), version = version)

frame <- data.frame(item = c('5" pipe', 'rod 2"', '"a", b', "c"), y = c(1.5, NA, 3, 4), x = c(NA, 6, 7, 8))[c(1, 4, 2, 3), ]
for (sep in list(c("space", " "), c("tab", "\t"), c("comma", ","))) {
  write.table(frame, sprintf("r-%s.txt", sep[1]), sep = sep[2], na = "")
}
write.table(frame[-1], "r-unquoted.txt", sep = "\t", na = "", quote = FALSE)
