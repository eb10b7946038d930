title: Reproductive states
intro: >-
  Animals are classed by sex, age and the number of recruits they have that year. Success may then
  carry over to the next year (autocorrelation), and survival may depend on it (covariance). Twelve
  models switch each factor on or off in each sex. The model remembers one year only, so it catches
  lifelong differences only in part. It pools good and bad years, and assumes that every animal's fate and recruits are recorded.
methods: >-
  We split each sex-age class into reproductive states (bands of yearly recruits), estimated
  survival and transitions from counts, and calculated Ne/N with and without reproductive
  autocorrelation and survival-reproduction covariance in each sex (Lee et al. 2020).
  {% if settings.states.draws %}Intervals are from {{ "{:,}".format(settings.states.draws) }}
  parameter draws.{% endif %}
figures:
  states: >-
    Top: Ne/N in the twelve models, with autocorrelation removed in two ways; F and M are the sexes
    in which a factor is on. Lower left: the part of the demographic variance that goes when a factor
    is removed. Lower right: the variance over the parameter draws. Lines through points and bars
    are 95% intervals, drawn for models 1, 4, 9 and 12.
tables:
  state_models:
    title: The twelve models
    show: [model, autocorrelation, covariance, sigma2_dg, generation_time, ne_over_n, ne_over_n_refitted]
    columns:
      model: The row of Table 1 in Lee et al. (2020). Models 1, 4, 9 and 12 have intervals.
      autocorrelation: The sexes whose next state depends on the present one (both, F, M or none).
      covariance: The sexes whose survival depends on their recruits (both, F, M or none).
      lambda: Growth rate per year.
      sigma2_dg: Demographic variance. Autocorrelation is removed keeping the stable distribution.
      generation_time: Mean age of parents in this model, in years.
      ne_over_n: 1 / (sigma2_dg x generation_time).
      ne_over_n_growth_adjusted: The ratio multiplied by lambda squared.
      sigma2_dg_refitted: As sigma2_dg, with autocorrelation removed by refitting without it.
      generation_time_refitted: As generation_time, with autocorrelation removed by refitting.
      ne_over_n_refitted: As ne_over_n, with autocorrelation removed by refitting.
  state_shares:
    title: Each factor's share of the demographic variance
    show: [factor, sex, share, share_refitted]
    columns:
      factor: What is removed from the full model (autocorrelation, covariance or both).
      sex: The sex in which it is removed (F, M or both). Only rows for both have intervals.
      model_without: The model that lacks it.
      share: The proportion by which sigma2_dg falls. Factors interact, so shares do not add up.
      share_refitted: The same, with autocorrelation removed by refitting.
  state_classes:
    title: Classes and states of the full model
    columns:
      class: Sex and age class, such as f1 or f3-9.
      state: The band of recruits in the year.
      n_records: Records in this state.
      n_transitions: Those of them that are followed by a record in the next season.
      survival: The chance of being alive at the next census.
      recruits: Mean recruits, before the sexes are balanced.
      u: Share of the stable population.
      v: Reproductive value.
      contribution: Its part of sigma2_dg. The luck of entering a state counts in the class before.
  state_transitions:
    title: Transitions between states
    columns:
      from_class: The class left, or recruit for an animal's first state.
      from_state: The state left.
      to_class: The class entered.
      to_state: The state entered.
      n: Transitions seen.
      probability: The chance of this state, given survival.
