"""CSV files, workbooks and pasted text."""
