"""Numbers, lists, options and users' text, as they are written for people."""
