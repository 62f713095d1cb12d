"""What every template and report is made of."""

from lsdxl.books.kit.book import Book, Column, Formula, Sheet
from lsdxl.books.kit.report import Page, Report, Styled
from lsdxl.books.kit.template import Template

__all__ = ["Book", "Column", "Formula", "Page", "Report", "Sheet", "Styled", "Template"]
