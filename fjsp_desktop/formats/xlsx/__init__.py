"""Puts worksheets into an .xlsx package and leaves every other part of it as it was.

Spreadsheet libraries load a workbook into their own model and write that out, which drops charts,
shapes, pivot tables and the saved values of formulas. Patching the package keeps them all.
"""
