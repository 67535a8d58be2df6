# Printing and plotting results, and their tables.

as_percent <- function(share) sprintf("%.1f%%", 100 * share)

# The generic fixes the name of `row.names`.
as.data.frame.lcg_result <- function(x, row.names = NULL, optional = FALSE, ..., # nolint
                                     table = attr(x, "table")) {
  tables <- names(x)[vapply(x, is.data.frame, NA)]
  if (!table %in% tables) {
    stop("It has no table '", table, "'. It has: ", toString(tables), ".", call. = FALSE)
  }
  x[[table]]
}

as.data.frame.lcg_results <- function(x, row.names = NULL, optional = FALSE, ...) { # nolint
  frames <- lapply(x, as.data.frame, ...)
  keys <- unique(unlist(lapply(frames, names)))
  frames <- Map(function(name, frame) {
    frame[setdiff(keys, names(frame))] <- NA
    cbind(model = name, frame[keys])
  }, names(x), frames)
  do.call(rbind, unname(frames))
}

`$.lcg_results` <- function(x, name) {
  if (name %in% names(x)) x[[name]] else attr(x, "shared")[[name]]
}

headline <- function(x) {
  keys <- c(
    "Growth rate" = "growth_rate", "Difference" = "difference",
    "Generation time" = "generation_time"
  )
  lines <- lapply(names(keys), function(label) {
    value <- x[[keys[[label]]]]
    limits <- x[[paste0(keys[[label]], "_interval")]]
    error <- x[[paste0(keys[[label]], "_error")]]
    if (!is.numeric(value)) return(NULL)
    paste0(
      label, ": ", signif(value, 5),
      if (length(limits) == 2) sprintf(" (%.4g to %.4g)", limits[1], limits[2]),
      if (isTRUE(error > 0)) paste(" +/-", signif(error, 2))
    )
  })
  holds <- x[["conservation_holds"]]
  c(unlist(lines), if (!is.null(holds)) paste("Conservation", if (holds) "holds." else "FAILS."))
}

print_table <- function(frame, top) {
  shown <- utils::head(frame, top)
  shown$characteristic_elasticity <- NULL
  numeric <- vapply(shown, is.numeric, NA)
  shown[numeric] <- lapply(shown[numeric], function(x) formatC(signif(x, 4), format = "g"))
  print(shown, row.names = FALSE, right = FALSE)
  if (nrow(frame) > top) cat("... and", nrow(frame) - top, "more rows\n")
}

print.lcg_result <- function(x, ..., top = 10) {
  title <- x[["title"]]
  writeLines(c(encodeString(as.character(title[title != "model"])), headline(x)))
  for (table in unique(c(attr(x, "table"), "groups", "lives"))) {
    if (!is.data.frame(x[[table]])) next
    cat("\n$", table, "\n", sep = "")
    print_table(x[[table]], top)
  }
  notes <- strwrap(encodeString(as.character(x[["notes"]])))
  writeLines(c("", notes, "names() lists all its parts."))
  invisible(x)
}

print.lcg_results <- function(x, ...) {
  for (name in names(x)) {
    cat("== ", encodeString(name), " ==\n", sep = "")
    print(x[[name]], ...)
  }
  invisible(x)
}

print.lcg_text <- function(x, ...) {
  cat(x)
  invisible(x)
}

series_colours <- function(count) {
  rep_len(c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"), count)
}

# A point for each row, with any interval, and a colour for each model.
plot_points <- function(frame, along, value, top, ...) {
  labels <- frame[[along]]
  shown <- utils::head(unique(labels[order(-abs(frame[[value]]))]), top)
  frame <- frame[labels %in% shown, ]
  models <- unique(frame[["model"]])
  rank <- if (length(models)) match(frame$model, models) else 1
  y <- length(shown) + 1 - match(frame[[along]], shown) - (rank - mean(range(rank))) / 2 / max(rank)
  margin <- min(max(graphics::strwidth(shown, "inches", 0.8)) + 0.3, graphics::par("fin")[1] * 0.7)
  before <- graphics::par(mai = c(0.9, margin, 0.4, 0.2))
  on.exit(graphics::par(before))
  colours <- series_colours(max(rank))
  looks <- list(
    x = frame[[value]], y = y, pch = 19, col = colours[rank], yaxt = "n", xlab = value, ylab = "",
    xlim = range(0, frame[[value]], frame[["lower"]], frame[["upper"]], na.rm = TRUE),
    ylim = c(0.5, length(shown) + 0.5)
  )
  do.call(graphics::plot, utils::modifyList(looks, list(...)))
  graphics::axis(2, rev(seq_along(shown)), shown, las = 1, cex.axis = 0.8, tick = FALSE)
  graphics::abline(v = 0, col = "grey")
  if ("lower" %in% names(frame)) {
    graphics::segments(frame$lower, y, frame$upper, col = colours[rank])
  }
  if (length(models)) graphics::legend("bottomright", models, col = colours, pch = 19, bty = "n")
}

plot_lines <- function(frame, along, value, top, ...) {
  key <- intersect(c("loop", "stage"), names(frame))
  series <- list(frame)
  if (length(key)) series <- split(frame, factor(frame[[key]], unique(frame[[key]])))
  series <- utils::head(series, min(top, 7))
  looks <- list(x = frame[[along]], y = frame[[value]], type = "n", xlab = along, ylab = value)
  do.call(graphics::plot, utils::modifyList(looks, list(...)))
  colours <- series_colours(length(series))
  for (at in seq_along(series)) {
    graphics::lines(series[[at]][[along]], series[[at]][[value]], col = colours[at], lwd = 2)
  }
  if (length(key)) graphics::legend("topleft", names(series), col = colours, lwd = 2, bty = "n")
}

plot_table <- function(frame, result, top, ...) {
  along <- intersect(c(attr(result, "along"), "name", "route", "age"), names(frame))[1]
  value <- intersect(c(attr(result, "value"), "elasticity", "log_growth_rate"), names(frame))[1]
  if (anyNA(c(along, value))) stop("This table has no plot of its own.", call. = FALSE)
  # A growth rate is on another scale than the shares beside it.
  if (value == "value" && "by" %in% names(frame)) frame <- frame[frame$by != "model", ]
  draw <- if (is.numeric(frame[[along]]) && !"model" %in% names(frame)) plot_lines else plot_points
  draw(frame, along, value, top, ...)
}

plot.lcg_result <- function(x, ..., table = attr(x, "table"), top = 10) {
  plot_table(as.data.frame(x, table = table), x, top, ...)
  invisible(x)
}

plot.lcg_results <- function(x, ..., table = attr(x[[1]], "table"), top = 10) {
  plot_table(as.data.frame(x, table = table), x[[1]], top, ...)
  invisible(x)
}
