"""Headings, paragraphs and tables, and the formats that show them."""
