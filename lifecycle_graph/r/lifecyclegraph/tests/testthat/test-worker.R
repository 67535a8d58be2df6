test_that("one worker is kept, and one that dies is replaced", {
  lcg_analyse(rates)
  first <- kept$worker$get_pid()
  expect_error(lcg_analyse(-rates), "negative")
  lcg_analyse(rates)
  expect_equal(kept$worker$get_pid(), first)
  kept$worker$kill()
  expect_equal(lcg_analyse(2 * rates)$growth_rate, 2)
})

test_that("an interrupted call leaves the next one working", {
  skip_on_os("windows")
  lcg_analyse(rates)
  worker <- kept$worker
  signal <- processx::process$new("sh", c("-c", paste("sleep 1; kill -INT", Sys.getpid())))
  outcome <- tryCatch(lcg_analyse("example:hudsonia", steps = 1e8), interrupt = function(e) "left")
  signal$wait()
  expect_equal(outcome, "left")
  expect_false(worker$is_alive())
  expect_equal(lcg_analyse(3 * rates)$growth_rate, 3)
})

test_that("a missing command, or one of another version, says how to install it", {
  skip_on_os("windows")
  before <- options(lifecycle_graph.command = other <- tempfile())
  on.exit(options(before))
  expect_error(lcg_analyse(rates), "Cannot find.*pipx")
  writeLines(c("#!/bin/sh", "read request", "echo '{\"version\": \"9.1.0\"}'"), other)
  Sys.chmod(other)
  expect_error(lcg_analyse(rates), "version 9.1.0.*pipx")
})
