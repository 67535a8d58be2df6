"""The page, served from the user's own machine with the library behind it."""
