"""Ne/N from records as field studies have them. docs/corrections.md has the method."""
