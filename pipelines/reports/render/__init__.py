"""A document as a web page and as a workbook."""
