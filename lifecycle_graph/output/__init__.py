"""Results as sentences, tables, JSON and files."""
