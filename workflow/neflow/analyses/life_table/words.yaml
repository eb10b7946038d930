title: Life-table estimate (AgeNe's method)
intro: >-
  The Felsenstein-Hill method estimates Ne from the variance in lifetime recruits, and Nb, the
  effective number of breeders in one season. It assumes a constant population in which survival
  and reproduction are independent. Where that holds it equals the main estimate, shown beside it.
  N counts every age; papers that use AgeNe often divide by adults only.
methods: >-
  For comparison we calculated Ne and the effective number of breeders per season by the
  Felsenstein-Hill life-table method, as in AgeNe (Waples et al. 2011, 2013), with each sex's
  fecundity scaled to a constant population.
figures: {}
tables:
  life_table:
    title: The two methods side by side
    show: [method, source, lambda, generation_time, ne_over_n, ne, nb_over_n, nb, ne_over_adults]
    columns:
      method: main (the sex-age estimator, which has no Nb) or felsenstein_hill.
      source: Where the rates come from (records, rates, both, or a supplied life_table).
      lambda: Growth rate per year. The life-table method sets it to 1.
      generation_time: Mean age of parents, in years.
      n: Population size, the harmonic mean over the years or what cohort_size implies.
      ne_over_n: Effective size per generation over all animals.
      ne: Effective size per generation.
      nb_over_n: Effective number of breeders in a season over all animals.
      nb: Effective number of breeders in a season.
      ne_over_adults: Ne over the animals that have reached their sex's first breeding age.
      nb_over_adults: Nb over those adults.
      nb_over_ne: Nb / Ne.
      lifetime_variance: Variance in lifetime recruits over both sexes (Vk); the mean is 2.
  life_table_classes:
    title: The life table at constant size
    columns:
      source: Where the rates come from.
      sex: F or M.
      age: Age at the census. A sex's last row includes any older animals.
      share: Share of the constant population.
      recruits: Mean recruits in a year, after scaling.
      recruits_variance: Their variance within the age, after scaling.
      fecundity_scale: What this sex's fecundity was multiplied by to keep the size constant.
