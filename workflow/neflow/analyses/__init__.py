"""Each analysis in a folder of its own. `registry` lists them, and `declaring` says how."""
