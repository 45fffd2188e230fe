"""Turns a Document into a workbook, keeping what else the user has put in the file."""
