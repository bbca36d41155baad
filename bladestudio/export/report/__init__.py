"""The report for a design review: one document, written as HTML or PDF, and the workbook of its tables."""
