"""The compiled loops, and the only part of the project that imports numba."""
