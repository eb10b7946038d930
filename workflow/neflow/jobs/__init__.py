"""The workflow's jobs: when each must run, what it may write, and what it does.

`run` is Snakemake's side of this, and `main` is the side of a single job.
"""
