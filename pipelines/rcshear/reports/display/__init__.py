"""What the report, the calculation sheets and the workbook share: words, charts and HTML pages."""
