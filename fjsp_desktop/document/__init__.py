"""What the user edits: the input tables, the problem that they describe and the plans made for it."""
