# Finding the command, asking it, and making its messages R's own.

how_to_install <- function() {
  paste0(
    "Install lifecycle-graph ", own_version(), " with pipx or pip, as its README says. ",
    "If it is installed, give its path with options(lifecycle_graph.command = )."
  )
}

stop_unanswered <- function(said = character()) {
  problem <- "lifecycle-graph stopped without an answer. It may be too old, or out of memory."
  stop(paste(c(problem, said, how_to_install()), collapse = "\n"), call. = FALSE)
}

# RStudio is seldom started from a shell, so its PATH lacks what the shell adds.
find_command <- function() {
  chosen <- getOption("lifecycle_graph.command")
  found <- Sys.which(path.expand(if (is.null(chosen)) "lifecycle-graph" else chosen))
  if (!nzchar(found) && is.null(chosen)) {
    homes <- c(
      ".venv", "~/.local", "~/Library/Python/*", "~/*conda*", "~/miniforge*", "/opt/homebrew",
      "/usr/local", file.path(Sys.getenv("USERPROFILE", "~"), ".local"),
      file.path(Sys.getenv("APPDATA", "~"), "Python/*"),
      file.path(Sys.getenv("LOCALAPPDATA", "~"), "Programs/Python/*")
    )
    inside <- c("bin/lifecycle-graph", "bin/lifecycle-graph.exe", "Scripts/lifecycle-graph.exe")
    found <- c(Sys.glob(t(outer(homes, inside, file.path))), "")[1]
  }
  if (!nzchar(found)) stop("Cannot find lifecycle-graph. ", how_to_install(), call. = FALSE)
  unname(found)
}

# All in ASCII, so that no locale can change it on the way.
json_texts <- function(texts) {
  odd <- grepl("[^ !#-[^-~]", texts, useBytes = TRUE, perl = TRUE)
  texts[odd] <- vapply(texts[odd], function(text) {
    if (Encoding(text) != "unknown" || !validUTF8(text)) text <- enc2utf8(text)
    units <- unlist(lapply(utf8ToInt(text), function(code) {
      if (code < 65536) code else c(55296 + (code - 65536) %/% 1024, 56320 + code %% 1024)
    }))
    paste(sprintf("\\u%04x", as.integer(units)), collapse = "")
  }, "")
  paste0("\"", texts, "\"", collapse = ",")
}

# A message of the command, with its options spelled as R's arguments.
in_r_terms <- function(message) {
  message <- sub("^(Warning|Error|Note): ", "", message)
  if (!grepl("--", message, fixed = TRUE)) return(message)
  flags <- gregexpr("(?<=[ ('])--[a-z][a-z-]*", message, perl = TRUE)
  regmatches(message, flags) <- lapply(regmatches(message, flags), function(found) {
    sprintf("`%s`", gsub("-", "_", substring(found, 3)))
  })
  message
}

# The flags that the command proposes, as arguments that can be pasted.
suggested_arguments <- function(words) {
  arguments <- vapply(split(words, cumsum(startsWith(words, "--"))), function(pair) {
    value <- if (length(pair) > 1) encodeString(pair[2], quote = "\"") else "TRUE"
    paste(chartr("-", "_", substring(pair[1], 3)), "=", value)
  }, "")
  paste("Try adding:", toString(arguments))
}

error_text <- function(said, suggestion) {
  text <- in_r_terms(sub("Try:\n.*", "", sub("In model.rds: ", "", said, fixed = TRUE)))
  paste0(text, if (length(suggestion)) suggested_arguments(unlist(suggestion)))
}

series_of <- function(version) sub("^([0-9]+[.][0-9]+).*", "\\1", version)

# What the command prints. `sources` gives the files of the models, once it has a folder for them.
output_of <- function(command, sources, options) {
  folder <- tempfile("lifecycle-graph")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  arguments <- c(command, sources(folder), flags_of(options, folder))
  reply <- reply_to(
    sprintf("{\"arguments\":[%s],\"folder\":%s}", json_texts(arguments), json_texts(getwd()))
  )
  if (series_of(reply$version) != series_of(own_version())) {
    stop("The command is version ", reply$version, ". ", how_to_install(), call. = FALSE)
  }
  said <- gsub(paste0(folder, .Platform$file.sep), "", as.character(reply$messages), fixed = TRUE)
  for (text in said[startsWith(said, "Warning: ")]) warning(in_r_terms(text), call. = FALSE)
  # The status 1 is a check's verdict, which its result holds.
  if (reply$status > 1) stop(error_text(said[length(said)], reply$suggestion), call. = FALSE)
  reply$output
}

json_of <- function(command, sources, options) {
  from_json(output_of(command, sources, c(options, list(format = "json"))))
}
