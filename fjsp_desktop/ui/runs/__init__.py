"""Searching for plans and repairing them, off the window's thread."""
