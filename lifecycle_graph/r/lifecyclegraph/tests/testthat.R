library(testthat)
library(lifecyclegraph)

test_check("lifecyclegraph")
