title: What makes populations differ
intro: >-
  A distribution is fitted to each parameter across the populations, and Ne/N is analysed at three
  levels. Inputs are drawn independently, and the spread includes each estimate's sampling error.
methods: >-
  Across populations we fitted distributions by maximum likelihood ({{ across.families.sigma2_dg }} for
  σ²dg, {{ across.families.sigma2 }} for class variances, {{ across.families.u }} for u and
  {{ across.families.generation_time }} for the {{ across.generation_time }} generation time, truncated at
  {{ across.shortest_generation_time }} years), and tested normality with Shapiro-Wilk tests. Survival was
  Bernoulli and fecundity gamma, fitted by moments. Sobol' indices used Jansen's estimators, with u
  rescaled to sum to 1 in every draw.
figures:
  distributions: Each parameter across the populations, its fitted density, and the Shapiro-Wilk p-value.
  study_sobol: >-
    The three levels, for all populations and for each rerun. Bars are total indices with 95%
    intervals, and diamonds first-order indices.
tables:
  distributions:
    title: Fitted distributions
    show: [subset, parameter, class, family, first, second, truncated_at, shapiro_wilk_p]
    columns:
      subset: all, or a named rerun.
      parameter: What was fitted.
      class: Its class, or all.
      n_populations: Populations in the subset.
      family: The distribution.
      first: The mean (of the log, if lognormal), the gamma's shape, or the probability.
      second: The standard deviation (of the log, if lognormal), or the gamma's rate.
      truncated_at: No draw is below this.
      shapiro_wilk_p: The test of normality on the untransformed values; empty for individuals' data.
  sobol: sobol
