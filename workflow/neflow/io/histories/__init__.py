"""Capture histories in every format that neflow reads."""
