"""The compiled loops of the paper's algorithm and of its two rivals."""
