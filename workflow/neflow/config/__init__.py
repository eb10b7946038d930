"""The config and its validation. Only `intake` imports pandas: Snakemake parses the rest."""
