title: Repeatability of breeding success
intro: >-
  Repeatability is the share of the variation in yearly recruits that is due to lasting differences
  between animals, once sex, age and year are allowed for. The sex-age model assumes that it is
  zero. Where it is clearly above zero, that model's Ne/N is likely too high.
methods: >-
  Repeatability of yearly recruits was estimated on the observed scale from a Poisson mixed model
  with a random effect of individual, overdispersion, and fixed effects of age and year in each sex;
  95% intervals are from the profile likelihood.
figures: {}
tables:
  repeatability:
    title: Repeatability
    show: [sex, n_animals, n_repeated, repeatability]
    columns:
      sex: F, M, or both with shared variances.
      n_records: Records used. Ages and seasons in which nobody had recruits are left out.
      n_animals: Animals in those records.
      n_repeated: Animals with two or more of those records.
      repeatability: Share of the variance within sex, age and year that lies between animals.
      individual_variance: Variance between animals on the log scale.
      dispersion: Variance of recruits within sex, age and year over their mean; 1 if Poisson.
