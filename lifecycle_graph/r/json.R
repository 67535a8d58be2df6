# Reads JSON for lifecycle_graph.R, which has no jsonlite.

json_string <- function(token) {
  text <- substring(token, 2, nchar(token) - 1)
  escapes <- gregexpr("(\\\\u....)+|\\\\.", text, perl = TRUE)
  found <- regmatches(text, escapes)[[1]]
  controls <- c("\\n" = "\n", "\\t" = "\t", "\\r" = "\r", "\\b" = "\b", "\\f" = "\f")
  meanings <- vapply(unique(found), function(escape) {
    if (escape %in% names(controls)) return(controls[[escape]])
    if (nchar(escape) == 2) return(substring(escape, 2))
    codes <- strtoi(strsplit(escape, "\\u", fixed = TRUE)[[1]][-1], 16)
    intToUtf8(codes, allow_surrogate_pairs = TRUE)
  }, "")
  regmatches(text, escapes) <- list(unname(meanings[found]))
  text
}

from_json <- function(json) {
  pattern <- "\"(?:[^\"\\\\]++|\\\\.)*+\"|[][{}]|[-+.\\w]+"
  tokens <- regmatches(json, gregexpr(pattern, json, perl = TRUE))[[1]]
  at <- 0
  value <- function() {
    token <- tokens[at <<- at + 1]
    if (token %in% c("[", "{")) {
      items <- list()
      while (!tokens[at + 1] %in% c("]", "}")) items[length(items) + 1] <- list(value())
      at <<- at + 1
      keys <- seq_along(items) %% 2 == 1
      if (token == "[") items else stats::setNames(items[!keys], as.character(items[keys]))
    } else if (!startsWith(token, "\"")) {
      switch(token, true = TRUE, false = FALSE, null = NULL, as.numeric(token))
    } else if (grepl("\\", token, fixed = TRUE)) {
      json_string(token)
    } else {
      substring(token, 2, nchar(token) - 1)
    }
  }
  value()
}
