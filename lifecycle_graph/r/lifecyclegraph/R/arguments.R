# R's models and options as the command's files and flags.

is_file_name <- function(value) is.character(value) && is.null(dim(value))

# A plain list of models, as against one model that is a list of parts or of a database's tables.
is_collection <- function(value) {
  if (!is.list(value) || is.object(value)) return(FALSE)
  parts <- "^(mat)?[._]?([aufctp]|rates|survival|fecundity|fertility|clonal|matrixclass.*)$"
  is_split <- !is.null(names(value)) && all(grepl(parts, names(value), ignore.case = TRUE))
  is_database <- all(c("mat", "metadata") %in% names(value))
  !is_database && !(is_split && !any(vapply(value, is.list, NA)))
}

is_nested <- function(models) is_collection(models) && any(vapply(models, is_collection, NA))

saved_as <- function(value, folder, name) {
  file <- file.path(folder, paste0(gsub("[/\\\\:*?\"<>|]", "_", name), ".rds"))
  if (file.exists(file)) stop("Two models have the name '", name, "'. Rename one.", call. = FALSE)
  saveRDS(value, file, compress = FALSE)
  file
}

files_of <- function(value, folder, name) {
  if (!is_file_name(value)) return(saved_as(value, folder, name))
  # A name that starts with a dash would be taken for an option.
  sub("^-", "./-", path.expand(value))
}

stop_nested <- function(remedy) {
  stop("This list holds lists of models, and is not flattened. ", remedy, call. = FALSE)
}

named_items <- function(models) {
  given <- if (is.null(names(models))) character(length(models)) else names(models)
  stats::setNames(models, ifelse(nzchar(given), given, paste0("model", seq_along(models))))
}

file_for_each <- function(models) {
  models <- named_items(models)
  if (any(vapply(models, is_nested, NA))) stop_nested("Give each model as one list of matrices.")
  function(folder) unlist(Map(files_of, models, folder, names(models)), use.names = FALSE)
}

years_of <- function(years) {
  years <- lapply(named_items(years), named_items)
  if (!all(vapply(years, is_collection, NA)) || any(vapply(years, is_nested, NA))) {
    stop_nested("Give each year as one list of seasons.")
  }
  rows <- data.frame(year = rep(names(years), lengths(years)))
  rows$season <- unlist(lapply(years, names), use.names = FALSE)
  rows$rates <- unlist(years, recursive = FALSE, use.names = FALSE)
  function(folder) c(saved_as(rows, folder, "model"), "--year=year")
}

one_model <- function(model, options = list()) {
  if (inherits(model, c("lcg_result", "lcg_results"))) {
    stop("Give the model, not its result. To draw contributions, add `diagram` to lcg_ltre().",
      call. = FALSE
    )
  }
  if (is_nested(model)) {
    if (isTRUE(options$periodic) && isTRUE(options$stochastic)) return(years_of(model))
    stop_nested(paste(
      "For years of seasons, give periodic = TRUE and stochastic = TRUE;",
      "for one result from each, use lapply()."
    ))
  }
  if (is_collection(model) && any(vapply(model, is_file_name, NA))) return(file_for_each(model))
  function(folder) files_of(model, folder, "model")
}

# Beside matrices, a file's numbers and vectors are left out. In a list, each must be a model.
stop_unless_models <- function(models) {
  is_model <- function(item) {
    if (is_file_name(item)) return(length(item) == 1)
    is.list(item) || isS4(item) || sum(dim(item) > 1) > 1
  }
  if (is_collection(models) && !all(usable <- vapply(models, is_model, NA))) {
    stop("Item ", which(!usable)[1], " of the list is no matrix of two or more stages. ",
      "Leave it out, or analyse it alone.",
      call. = FALSE
    )
  }
}

# To set side by side. In one file they keep their names exactly, but each is then one matrix.
several_models <- function(models, options) {
  if (!is_collection(models)) return(one_model(models))
  if (any(vapply(options[c("periodic", "stochastic", "mean", "patches")], isTRUE, NA))) {
    return(file_for_each(models))
  }
  if (is_nested(models)) {
    stop_nested("Say what each one is: periodic = TRUE, stochastic = TRUE or mean = TRUE.")
  }
  if (any(vapply(models, is.data.frame, NA))) return(file_for_each(models))
  one_model(named_items(models))
}

as_text <- function(value) if (is.numeric(value)) sprintf("%.15g", value) else as.character(value)

holds_data <- function(value) {
  if (is.list(value) && !is.data.frame(value)) return(any(vapply(value, holds_data, NA)))
  length(dim(value)) > 1 || isS4(value)
}

# The keyword `arcs` has no flag, and goes in a style file.
arcs_file <- function(arcs, folder) {
  lines <- unlist(Map(function(arc, values) {
    texts <- vapply(values, function(x) if (is.numeric(x)) as_text(x) else json_texts(x), "")
    c(sprintf("[arcs.%s]", json_texts(arc)), paste(names(values), "=", texts))
  }, names(arcs), arcs))
  writeLines(lines, file <- file.path(folder, "arcs.toml"))
  file
}

# What follows the flag, each time that it is given.
values_of <- function(name, value, folder) {
  with_commas <- c(
    "sample-size", "offspring-sample-size", "probabilities", "sequence", "stages", "by", "order",
    "breaks", "id", "thetas", "values", "change", "factor", "start"
  )
  if (holds_data(value)) {
    if (name == "parameter-draws") value <- as.data.frame(value)
    if (is_nested(value)) stop_nested(paste0("Give `", name, "` one matrix or a list of them."))
    return(saved_as(value, folder, name))
  }
  if (name %in% with_commas) {
    is_named <- is.numeric(value) && !is.null(names(value)) && grepl("size|prob|start", name)
    return(paste0(if (is_named) paste0(names(value), "="), as_text(value), collapse = ","))
  }
  if (is.null(names(value))) return(as_text(unlist(value)))
  unlist(Map(function(key, own) {
    paste0(key, "=", paste(as_text(own), collapse = if (name == "at") ","))
  }, names(value), value), use.names = FALSE)
}

flag_of <- function(name, value, folder) {
  if (is.null(value)) return(NULL)
  if (name == "arcs") return(paste0("--style=", arcs_file(value, folder)))
  if (isFALSE(value)) {
    return(switch(name, legend = "--no-legend", title = "--title=", percent = "--fractions"))
  }
  if (isTRUE(value)) return(if (name != "legend") paste0("--", name))
  if (!is.null(names(value))) name <- switch(name, groups = "group", patches = "patch", name)
  paste0("--", name, "=", values_of(name, value, folder))
}

flags_of <- function(options, folder) {
  if (length(options) && (is.null(names(options)) || !all(nzchar(names(options))))) {
    stop("Give each option its name, as in lives = \"age\".", call. = FALSE)
  }
  if (all(c("arcs", "style") %in% names(options))) {
    stop("Give `arcs` or `style`, not both. A style file can hold the arcs.", call. = FALSE)
  }
  unlist(Map(flag_of, chartr("_.", "--", names(options)), options, folder), use.names = FALSE)
}
