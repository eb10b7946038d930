title: Sex ratio at birth
intro: >-
  Sexed newborns are tested against the proportion of females that the model assumes among
  recruits. The test takes each newborn's sex to be independent of its siblings'.
methods: >-
  The sex ratio of {{ settings.birth_sex_ratio.males }} male and
  {{ settings.birth_sex_ratio.females }} female newborns was compared with a proportion
  {{ settings.sex_ratio }} of females by chi-squared and exact binomial tests.
figures: {}
tables:
  birth_sex_ratio:
    title: Sex ratio at birth
    show: [males, females, sex_ratio, proportion_female, chi_squared, p_value, exact_p_value]
    columns:
      males: Newborns sexed as male.
      females: Newborns sexed as female.
      sex_ratio: The proportion of females that the model assumes.
      proportion_female: The proportion observed, with its Clopper-Pearson interval.
      chi_squared: Pearson's statistic, with 1 degree of freedom and no continuity correction.
      p_value: The p-value of chi_squared.
      exact_p_value: The two-sided binomial p-value, which decides the verdict.
