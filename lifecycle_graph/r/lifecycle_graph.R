# lifecycle-graph from R. Load it with
#
#   source(system2("lifecycle-graph", "r-file", stdout = TRUE))
#
# A model is a matrix (columns are "from"), list(U = , F = , C = ), a list of those with
# periodic = TRUE or stochastic = TRUE, a data frame, or the name of a file.
# Any other argument is an option of the command, with _ for -: life_table = TRUE, lives = "age",
# group = list(bank = c("seed 1", "seed 2")).
# If the command is not on the PATH: options(lifecycle_graph.command = "path/to/lifecycle-graph").

# Growth rate, elasticities and loops, with any groups and lives.
lcg_analyse <- function(model, ...) {
  result <- .lcg_json("analyse", list(model), list(...))
  stages <- unlist(result$phases[[1]]$stages)
  by_stage <- function(values) if (length(values) == length(stages)) stats::setNames(.lcg_numbers(values), stages)
  c(
    result[intersect(
      c("growth_rate", "growth_rate_error", "generation_time", "net_reproductive_rate", "damping_ratio", "unique", "unlisted"),
      names(result)
    )],
    list(
      conservation_holds = result$conservation$holds,
      life_expectancy = by_stage(result$life_expectancy),
      stable_distribution = by_stage(result$phases[[1]]$stable_distribution),
      reproductive_value = by_stage(result$phases[[1]]$reproductive_value),
      elasticity = .lcg_matrices(result$phases, "elasticity"),
      sensitivity = .lcg_matrices(result$phases, "sensitivity")
    ),
    .lcg_tables(result)
  )
}

# The loops, as a data frame.
lcg_loops <- function(model, ...) lcg_analyse(model, ...)$loops

# Loops summed by "type", "kind" or "duration", or by a named list of stages and arcs.
lcg_groups <- function(model, groups = "type", ...) lcg_analyse(model, groups = groups, ...)$groups

# Whole lives by "route" or "age", or by a named list of stages and arcs.
lcg_lives <- function(model, lives = "route", ...) {
  if (is.null(names(lives))) return(lcg_analyse(model, lives = lives, ...)$lives)
  lcg_analyse(model, lives = "groups", group = lives, ...)$lives
}

# Sampling intervals. With by = "site", a list with an item for each site.
lcg_intervals <- function(model, ...) {
  one <- function(result) {
    c(
      result[c("growth_rate", "level", "draws", "draws_unusable")],
      list(growth_rate_interval = .lcg_numbers(result$growth_rate_interval)),
      sapply(c("elasticity", "lower", "upper"), .lcg_matrices, phases = result$phases, simplify = FALSE),
      .lcg_tables(result)
    )
  }
  result <- .lcg_json("intervals", list(model), list(...))
  if (is.null(result$models)) one(result) else .lcg_by_name(result$models, one)
}

# What explains differences in the growth rate: a list with an item for each contrast.
# `models` is a named list with the reference first, or one data frame or file with by = "site".
lcg_ltre <- function(models, ...) {
  several <- is.list(models) && !is.data.frame(models)
  result <- .lcg_json("ltre", if (several) models else list(models), list(...))
  contrasts <- .lcg_by_name(result$contrasts, function(contrast) {
    contrast$notes <- c(contrast$notes, result$notes)
    c(
      contrast[c("growth_rate", "difference", "residual", "unlisted")],
      list(difference_interval = .lcg_numbers(contrast$difference_interval)),
      sapply(c("contribution", "classical"), .lcg_matrices, phases = contrast$phases, simplify = FALSE),
      .lcg_tables(contrast)
    )
  })
  if (several && !is.null(names(models)) && (length(models) - length(contrasts)) %in% 0:1) {
    names(contrasts) <- utils::tail(names(models), length(contrasts))
  }
  contrasts
}

# Draws the life cycle and gives the file's name. In R Markdown, it puts the picture in the document.
lcg_diagram <- function(model, file = NULL, ...) {
  knitting <- isTRUE(getOption("knitr.in.progress"))
  if (is.null(file)) {
    ending <- if (knitting && knitr::is_latex_output()) "pdf" else "png"
    file <- if (knitting) knitr::fig_path(ending, number = .lcg_next_figure()) else tempfile(fileext = ".png")
    dir.create(dirname(file), recursive = TRUE, showWarnings = FALSE)
  }
  options <- list(...)
  if (is.null(options$title) && !is.character(model)) options$title <- ""
  .lcg_run("draw", list(model), c(options, list(output = path.expand(file))))
  if (knitting) knitr::include_graphics(file) else invisible(file)
}

.lcg_next_figure <- local({
  drawn <- 0
  function() paste0("life-cycle-", drawn <<- drawn + 1)
})

# Running the command ----

.lcg_run <- function(command, models, options) {
  program <- getOption("lifecycle_graph.command", "lifecycle-graph")
  if (!nzchar(Sys.which(program))) {
    stop("Cannot find lifecycle-graph. Give its path with options(lifecycle_graph.command = ).", call. = FALSE)
  }
  folder <- tempfile("lifecycle-graph")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  sources <- unlist(lapply(seq_along(models), function(at) {
    .lcg_source(models[[at]], file.path(folder, paste0("model", if (length(models) > 1) at, ".rds")))
  }))
  if (is.data.frame(options$parameter_draws) || is.matrix(options$parameter_draws)) {
    options$parameter_draws <- .lcg_source(as.data.frame(options$parameter_draws), file.path(folder, "draws.rds"))
  }
  if (is.matrix(options$environment)) {
    options$environment <- .lcg_source(options$environment, file.path(folder, "environment.rds"))
  }
  streams <- file.path(folder, c("out", "err"))
  arguments <- c(command, .lcg_flags(options), "--", sources)
  # Unmarked, UTF-8 passes through whatever the locale is.
  if (.Platform$OS.type == "unix") arguments <- vapply(arguments, function(text) rawToChar(charToRaw(.lcg_utf8(text))), "")
  status <- suppressWarnings(system2(program, shQuote(arguments), stdout = streams[1], stderr = streams[2]))
  said <- gsub(paste0(folder, .Platform$file.sep), "", readLines(streams[2], encoding = "UTF-8"), fixed = TRUE)
  for (line in grep("^Warning: ", said, value = TRUE)) warning(.lcg_as_r(line), call. = FALSE)
  if (status != 0) {
    first <- c(grep("^Error: ", said), 1)[1]
    stop(.lcg_as_r(paste(said[first:length(said)], collapse = "\n")), call. = FALSE)
  }
  paste(readLines(streams[1], encoding = "UTF-8"), collapse = "\n")
}

.lcg_utf8 <- function(text) if (Encoding(text) == "unknown" && validUTF8(text)) text else enc2utf8(text)

.lcg_source <- function(model, file) {
  if (is.character(model) && is.null(dim(model))) return(path.expand(model))
  saveRDS(model, file)
  file
}

# A message of the command, with its options spelled as R's arguments.
.lcg_as_r <- function(message) {
  message <- sub("^(Warning|Error): ", "", message)
  flags <- gregexpr("(?<=[ (])--[a-z][a-z-]*", message, perl = TRUE)
  regmatches(message, flags) <- lapply(regmatches(message, flags), function(found) {
    sprintf("`%s`", gsub("-", "_", substring(found, 3)))
  })
  message
}

.lcg_flags <- function(options) {
  if (length(options) && (is.null(names(options)) || !all(nzchar(names(options))))) {
    stop("Give each option its name, as in lives = \"age\".", call. = FALSE)
  }
  lists <- c("sample_size", "offspring_sample_size", "probabilities", "sequence", "stages", "by", "order")
  text <- function(value) if (is.numeric(value)) vapply(value, format, "", digits = 15, scientific = FALSE, decimal.mark = ".") else as.character(value)
  unlist(lapply(seq_along(options), function(at) {
    name <- names(options)[at]
    value <- options[[at]]
    if (name == "groups" && !is.null(names(value))) name <- "group"
    flag <- paste0("--", gsub("[_.]", "-", name))
    if (is.null(value) || isFALSE(value)) {
      if (!is.null(value) && name == "legend") "--no-legend" else if (!is.null(value) && name == "title") "--title="
    } else if (isTRUE(value)) {
      flag
    } else if (name %in% lists) {
      if (is.numeric(value) && !is.null(names(value))) {
        stop("Give ", name, " without names, in the model's order.", call. = FALSE)
      }
      paste0(flag, "=", paste(text(value), collapse = ","))
    } else if (is.null(names(value))) {
      paste0(flag, "=", text(value))
    } else {
      unlist(lapply(seq_along(value), function(item) {
        paste0(flag, "=", names(value)[item], "=", paste(text(value[[item]]), collapse = if (name == "at") ","))
      }))
    }
  }))
}

# Reading its JSON, so that no package is needed ----

.lcg_json <- function(command, models, options) {
  json <- .lcg_run(command, models, c(options, list(format = "json")))
  tokens <- regmatches(json, gregexpr("\"(?:[^\"\\\\]++|\\\\.)*+\"|[][{}]|[-+.\\w]+", json, perl = TRUE))[[1]]
  at <- 0
  value <- function() {
    token <- tokens[at <<- at + 1]
    if (token == "[" || token == "{") {
      items <- list()
      while (tokens[at + 1] != "]" && tokens[at + 1] != "}") items[length(items) + 1] <- list(value())
      at <<- at + 1
      keys <- seq_along(items) %% 2 == 1
      if (token == "[") items else stats::setNames(items[!keys], as.character(items[keys]))
    } else if (startsWith(token, "\"")) {
      .lcg_string(token)
    } else {
      switch(token, true = TRUE, false = FALSE, null = NA, as.numeric(token))
    }
  }
  value()
}

.lcg_string <- function(token) {
  text <- substring(token, 2, nchar(token) - 1)
  if (!grepl("\\", text, fixed = TRUE)) return(text)
  pieces <- regmatches(text, gregexpr("\\\\u....|\\\\.|.", text, perl = TRUE))[[1]]
  controls <- c("\\n" = 10, "\\t" = 9, "\\r" = 13, "\\b" = 8, "\\f" = 12)
  codes <- vapply(pieces, function(piece) {
    if (nchar(piece) == 6) strtoi(substring(piece, 3), 16) else if (piece %in% names(controls)) controls[[piece]] else utf8ToInt(substring(piece, nchar(piece)))
  }, 0)
  intToUtf8(codes, allow_surrogate_pairs = TRUE)
}

# Shaping it for R ----

.lcg_numbers <- function(values) as.numeric(unlist(values))

.lcg_by_name <- function(items, shape) stats::setNames(lapply(items, shape), vapply(items, `[[`, "", "name"))

# One matrix or, with seasons, a list of them by name.
.lcg_matrices <- function(phases, key) {
  if (!is.list(phases[[1]][[key]])) return(NULL)
  matrices <- lapply(seq_along(phases), function(at) {
    sides <- list(to = unlist(phases[[at %% length(phases) + 1]]$stages), from = unlist(phases[[at]]$stages))
    matrix(.lcg_numbers(phases[[at]][[key]]), length(sides$to), byrow = TRUE, dimnames = sides)
  })
  if (length(phases) == 1) matrices[[1]] else stats::setNames(matrices, vapply(phases, `[[`, "", "name"))
}

.lcg_frame <- function(rows) {
  if (!length(rows)) return(NULL)
  ends <- list(interval = c("lower", "upper"), bounds = c("least", "greatest"), sensitivity_interval = c("sensitivity_lower", "sensitivity_upper"))
  rows <- lapply(rows, function(row) {
    for (key in intersect(names(ends), names(row))) if (is.list(row[[key]])) row[ends[[key]]] <- row[[key]]
    if (is.list(row$route)) row$route <- paste(unlist(row$route), collapse = " \u2192 ")
    row[setdiff(names(row), c(names(ends), "path", "against"))]
  })
  keys <- unique(unlist(lapply(rows, names)))
  columns <- lapply(keys, function(key) unlist(lapply(rows, function(row) if (is.null(row[[key]])) NA else row[[key]])))
  data.frame(stats::setNames(columns, keys), stringsAsFactors = FALSE, row.names = NULL)
}

.lcg_tables <- function(result) {
  phases <- result$phases
  loops <- lapply(result$loops, function(loop) {
    nodes <- vapply(c(loop$path, loop$path[1]), function(node) {
      phase <- phases[[node[[1]] + 1]]
      paste0(if (length(phases) > 1) paste0(phase$name, ":"), phase$stages[[node[[2]] + 1]])
    }, "")
    arrows <- ifelse((seq_along(loop$path) - 1) %in% unlist(loop$against), " \u2190 ", " \u2192 ")
    # Bounds come for each arc of the loop, and are put on the scale of its elasticity.
    if (is.list(loop$bounds)) loop$bounds <- lapply(loop$bounds, `*`, loop$duration)
    c(list(loop = paste0(nodes, c(arrows, ""), collapse = "")), loop[names(loop) != "name"])
  })
  groups <- unlist(lapply(result$groups, function(set) lapply(set$groups, function(row) c(list(by = set$by), row))), recursive = FALSE)
  parameters <- lapply(names(result$parameters), function(name) utils::modifyList(list(name = name), result$parameters[[name]]))
  list(
    loops = .lcg_frame(loops), groups = .lcg_frame(groups), lives = .lcg_frame(result$lives$rows),
    parameters = .lcg_frame(parameters), notes = vapply(c(result$notes, result$lives$notes), .lcg_as_r, "")
  )
}
