# Lints all the R, and fails on any remark.
linters <- lintr::linters_with_defaults(line_length_linter = lintr::line_length_linter(100))
remarks <- lintr::lint_dir("lifecycle_graph/r", linters = linters, pattern = "[.]R(md)?$")
print(remarks)
quit(status = length(remarks) > 0)
