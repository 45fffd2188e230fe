"""Plans and baselines as a workbook stores them, and their way back into a Document."""
