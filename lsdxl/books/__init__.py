"""Template workbooks, and the reports that are made from a workbook."""
