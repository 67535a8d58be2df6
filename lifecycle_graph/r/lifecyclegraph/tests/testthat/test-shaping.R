numbers_in <- function(value) {
  if (is.list(value)) unlist(lapply(unname(value), numbers_in)) else if (is.numeric(value)) c(value)
}

test_that("every number of the JSON reaches R", {
  jobs <- list(
    list("example:hudsonia", steps = 2000, variation = TRUE, groups = "duration"),
    list("example:teasel", vital_rates = TRUE, lives = "route", compare_methods = TRUE),
    list("example:coral", groups = "duration", merge = 3)
  )
  for (job in jobs) {
    json <- suppressWarnings(json_of("analyse", one_model(job[[1]]), job[-1]))
    wanted <- numbers_in(json)
    found <- numbers_in(suppressWarnings(do.call(lcg_analyse, job)))
    # Whole numbers include the positions of stages, which become names.
    expect_equal(setdiff(wanted[wanted %% 1 != 0], found), numeric())
  }
})

test_that("random years have named matrices of both elasticities", {
  years <- lcg_analyse(list(rates, 4 * rates), stochastic = TRUE, steps = 1e5)
  expect_equal(years$log_growth_rate, log(2), tolerance = 0.01)
  expect_equal(years$elasticity_to_mean + years$elasticity_to_variance, years$elasticity)
  expect_equal(dimnames(years$elasticity_to_mean), list(to = stages, from = stages))
})
