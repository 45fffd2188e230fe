"""FJSP Desktop: the app, the command line, and the workbooks that they share."""

__version__ = "1.0.0"
