"""The one table reader: any text file or workbook, its headers and its cells."""
