# The growth rate is 1, and the loops hold 2/3 and 1/3.
stages <- c("j\u00f6ng 'a' $(x)", "=adult \"b\" \\ \U1F331")
alive <- matrix(c(0, 0.25, 0, 0.5), 2, dimnames = list(stages, stages))
born <- matrix(c(0, 0, 2, 0), 2, dimnames = dimnames(alive))
rates <- alive + born
dominant <- function(matrix) max(Re(eigen(matrix)$values))
