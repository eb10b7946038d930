title: Sensitivity
intro: >-
  Which class's variance leaves σ²dg most uncertain, and whether survival or recruits make animals
  differ within each class. The method treats its inputs as independent, so it ignores any link
  between survival and breeding.
methods: >-
  Sobol' indices of σ²dg on the class variances, and of individual reproductive value on survival
  and fecundity, used Jansen's estimators with a base sample of
  {{ "{:,}".format(settings.sobol.base_sample) }} and {{ "{:,}".format(settings.sobol.resamples) }} resamples.
figures:
  sobol: Bars are total indices with 95% intervals, and diamonds first-order indices.
tables:
  sobol:
    title: Sobol' indices
    show: [subset, output, input, first_order, total_order, interaction]
    collapsed: true
    columns:
      scope: population, or study for indices across populations (then population is empty).
      subset: all, or a study's named rerun.
      output: What varies. w_f1 is the individual reproductive value in class f1.
      input: What it varies with.
      first_order: The share of the output's variance due to this input alone.
      total_order: The share with all the input's interactions. Its interval is Monte Carlo error.
      interaction: Whether the total exceeds the first-order index by 0.05 or more.
