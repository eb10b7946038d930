# Red squirrels at Kluane, Yukon, 1987-2010. Run `snakemake --cores 2`.
# The file holds a sample of the population, so Ne is that of the animals recorded.
sample_sheet: config/populations.csv

downloads:
  credit: >-
    McFarlane, Boutin, Humphries and co-authors (2015), Kluane Red Squirrel Project,
    doi:10.5061/dryad.n5q05, as copied in github.com/R-Computing-Lab/ggpedigree.
  licence: CC0-1.0
  files:
    - path: data/ARS_dryadcopy.csv
      url: https://raw.githubusercontent.com/R-Computing-Lab/ggpedigree/df2300bc60b771df08b44d9fe655dab08d39a643/data-raw/ARS_dryadcopy.csv
      sha256: 469624f756d44db96b8b6c9a346f158c2f9a474d2a650bd7062101c56a2f7575

defaults:
  # Few animals are listed before these years. The file has only animals that had died by 2011,
  # so survival is too low in later ones.
  years: [1993, 2004]
  offspring: births  # ARS counts the young born, and most die before their first census.
  male_recruits: random  # Most young have no known father.
  reading:
    columns: {recruits: ARS}
