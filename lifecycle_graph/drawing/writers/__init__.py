"""Scenes to files: a module for each language."""
