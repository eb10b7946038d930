# House sparrows on 11 islands of Helgeland, Norway, 1998-2019. Run `snakemake --cores 2`.
# The files have no codebook, so the columns' meanings are inferred from their names.
sample_sheet: config/populations.csv

downloads:
  credit: Y. Araya-Ajoy and co-authors, github.com/YimenAraya-Ajoy/StochasticFluctuationsSparrows.
  licence: GPL-3.0
  files:
    - path: data/fitness_data_newest_pedigree.txt
      url: https://raw.githubusercontent.com/YimenAraya-Ajoy/StochasticFluctuationsSparrows/27cc5b39710af44524938b0d285d4ef1c94c0ee5/GeneralData/GeneralData/fitness_data_newest_pedigree.txt
      sha256: f37d1e948b6ab2b6199f75404bd7d67372d0f5aac56e2c789fa29a7314197226
    - path: data/demography.txt
      url: https://raw.githubusercontent.com/YimenAraya-Ajoy/StochasticFluctuationsSparrows/27cc5b39710af44524938b0d285d4ef1c94c0ee5/GeneralData/GeneralData/demography.txt
      sha256: 5cdd5ed79abafab103424e46fbbd1f34281b83d65c3c6bb528f746344804dce3

defaults:
  census_years: [1998, 2019]
  reading:
    columns:
      records.population: Location
      age: Least_age
      census.population: Islandname
      n: estimated_pop_size
