title: Where the animals came from
intro: >-
  Immigrants steady a population's size, and bring variation that offsets its own drift. The outlook
  allows for both. The population's own Ne leaves that variation out.
tables:
  origins:
    title: Animals by birthplace
    show: [source, share, animals_per_year, basis]
    columns:
      source: The id of the population where they were born, or the name of a place outside the study.
      local: Whether that is this population.
      share: Their share of this population's animals.
      animals_per_year: That share of a year's recruits.
      basis: Birthplaces (also from parents), moves only, or the dispersal table.
