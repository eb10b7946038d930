# The dependencies of pyproject.toml. Add neflow itself with `pip install --no-deps .`
name: neflow
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - anyascii>=0.3
  - formulaic>=1.1
  - jinja2>=3.1
  - jsonschema>=4.21
  - matplotlib-base>=3.9
  - numpy>=2.0
  - pandas>=3.0
  - pillow>=10.3
  - pygments>=2.18
  - pypdfium2>=4.30
  - pyshp>=3.0.10
  - python-calamine>=0.5.4
  - pyyaml>=6.0
  - salib>=1.5.2
  - scipy>=1.15
  - tqdm>=4.66
  - xlrd>=2.0
  - xlsxwriter>=3.2
  # conda-forge has no Snakemake, and its bed-reader 1.0.0 needs a NumPy below 2.
  - pip:
      - bed-reader>=1.0
      - snakemake>=9.27,<9.28
