# Put your files in data/records/, delete the simulated one, and run `snakemake --cores 2`.
# `neflow check --config config/config.yaml` shows how they are read. README.md lists every key.
sample_sheet: config/populations.csv

defaults:
  age_classes: auto  # from the ages of parents. Or a number for each sex, or {female: 5, male: 3}
  first_age: 1  # the age at which a recruit is first counted
  sex_ratio: 0.5  # the share of females among recruits
  unknown_sex: drop  # or pool, so that unsexed animals inform both sexes
  # marked_share: 0.6  # if only some animals are marked, and there is no census

  # reading:
  #   columns: {age: Least_age, recruits: Young_next_spring}  # your header for each role
  #   sex_codes: {1: male, 2: female}

  # decisions:
  #   scenarios:
  #     Males survive better: [{rate: survival, classes: [males], multiply: 1.1}]

# populations:  # settings for single populations
#   North island: {age_classes: 3}
