"""Comparisons of algorithms as tables, a workbook, JSON and plots."""
