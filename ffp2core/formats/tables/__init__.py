"""Rows and columns, in text or in a workbook, and the graphs that they can spell out."""
