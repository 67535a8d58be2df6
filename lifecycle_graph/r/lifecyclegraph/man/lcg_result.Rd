\name{lcg_result}
\alias{lcg_result}
\alias{print.lcg_result}
\alias{plot.lcg_result}
\alias{as.data.frame.lcg_result}
\title{Printing and Plotting Results}
\description{
A result is a list. Its tables are long data frames, which suit ggplot2. The same methods work on a
list of contrasts or sites, whose table gains the column \code{model}.
}
\usage{
\method{print}{lcg_result}(x, ..., top = 10)
\method{plot}{lcg_result}(x, ..., table = attr(x, "table"), top = 10)
\method{as.data.frame}{lcg_result}(x, row.names = NULL, optional = FALSE, ...,
  table = attr(x, "table"))
}
\arguments{
\item{x}{A result.}
\item{table}{Such as \code{"loops"} or \code{"groups"}; by default its main one.}
\item{top}{How many rows to show.}
\item{row.names, optional}{Those of the generic, which have no use here.}
\item{...}{For \code{plot}, graphical parameters.}
}
\examples{
result <- lcg_analyse("example:teasel", groups = "type")
plot(result, top = 5)
as.data.frame(result, table = "groups")
}
