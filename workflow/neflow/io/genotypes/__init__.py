"""Genotype files in every format that neflow reads."""
