title: What should we do?
intro: >-
  Elasticities show which rates matter most, and scenarios what a given action would change. Both
  start from the corrected rates and variances, and their Ne/N allows for growth. Judge
  an action by Ne, not by Ne/N: a smaller population can have a higher ratio. When mean fecundity
  changes, its variance moves as if recruits were lost or saved at random; when survival s changes,
  its variance moves with s(1 - s). The outlook leads with a projection that is fitted to the counts,
  and scenarios act on it. The two other projections are what-ifs, and not forecasts.
methods: >-
  Elasticities of Ne/N and λ were derived analytically through the stable distribution,
  reproductive values, generation time and any balancing of the sexes; scenarios were evaluated
  within each bootstrap replicate, with the variance in recruits rescaled with its mean as under
  random loss of recruits. {% if settings.decisions.environmental_variance is none %}Environmental
  variance was estimated, given five seasons or more, as the variance between years in the growth
  of females' reproductive value beyond sampling (Paule-Mandel estimator, Q-profile interval){% else %}Environmental
  variance was set to {{ settings.decisions.environmental_variance }}{% endif %}, and N and
  heterozygosity were projected for {{ settings.decisions.horizon }} years along 10,000 stochastic
  paths. Given two counts or more, the leading projection was a Bayesian Gompertz model of the
  counts with demographic and environmental variance and any immigration, averaged over regulated
  and unregulated dynamics{% if settings.decisions.borrow %}, with a prior on its slope from any other
  populations of the study{% endif %}.
figures:
  decisions: >-
    Elasticities of Ne/N and λ to each class's survival, mean fecundity and variance in fecundity,
    and the effects of any scenarios, best first. Lines are 95% intervals.
  outlook: >-
    Counts and projected N, heterozygosity and the risk of a small Ne (medians, with 95% of the
    leading projection's futures shaded); a hindcast, if there are ten counts; and the precision of Ne/N that more seasons or more marking would give.
tables:
  elasticities:
    title: Elasticities
    show: [description, rate, value, elasticity_growth_adjusted, elasticity_lambda]
    columns:
      class: The class, or run of tied classes.
      description: Its sex and ages.
      rate: survival, recruits (mean fecundity) or recruits_variance (variance in fecundity).
      value: The rate, as corrected.
      elasticity_ne_over_n: Percent change in 1 / (σ²dg T) for 1% more of the rate.
      elasticity_lambda: Percent change in λ for 1% more of the rate.
      elasticity_growth_adjusted: The same for λ² / (σ²dg T), which the corrected Ne/N follows.
      replicates_used: Bootstrap replicates behind the intervals.
  scenarios:
    title: Scenarios, best first (a change of 0.1 is +10%)
    show: [rank, scenario, growth_adjusted_change, lambda_change, ne_change, ratio_up_population_down]
    columns:
      rank: 1 for the scenario with the highest Ne at the horizon.
      scenario: Its name in the config.
      changes: What it changes.
      horizon: Years for which the new rates hold.
      ne_change: Relative change in Ne at the horizon, against no action.
      ne_over_n_change: Relative change in 1 / (σ²dg T).
      lambda_change: Relative change in λ.
      n_change: Relative change in N at the horizon, against no action.
      growth_adjusted_change: Relative change in the corrected Ne/N, and so in Ne at a given N.
      ratio_up_population_down: Whether either ratio rises while λ, or N at the horizon, falls.
      ne_over_n: 1 / (σ²dg T) under the scenario.
      lambda: λ under the scenario.
      ne_without: Ne at the horizon with no action and no chance. Empty if N is unknown.
      ne_with: The same under the scenario.
      replicates_used: Bootstrap replicates behind the intervals.
      replicates_at_bound: Those in which a rate was held at the limit of what is possible.
      ne_over_n_corrected: The corrected Ne/N under the scenario.
  growth_variance:
    title: Variance of yearly growth
    show: [environmental_variance, demographic_variance, seasons, source]
    columns:
      environmental_variance: σ²e, the variance of growth between years beyond chance.
      demographic_variance: σ²d. Chance gives the growth of N animals a variance of σ²d / N.
      seasons: Seasons with enough of females' survival and recruits recorded.
      source: Where σ²e comes from (records or config), or not estimated.
  outlook:
    title: Outlook
    show: [projection, headline, year, n, ne, heterozygosity, probability_extinct]
    columns: &outlook
      projection: &projection Today; fitted to counts; or the what-ifs, estimated growth and constant size.
      years_ahead: Years after the latest N.
      "n": Median N. The limits hold 95% of futures.
      ne: Median Ne.
      heterozygosity: Median share of today's heterozygosity that is left; 0 once extinct.
      probability_extinct: The share of futures with fewer than two animals in that year.
      headline: &headline Whether this is the projection that the report leads with.
      year: &year The year.
  outlook_annual:
    title: Outlook by year
    columns: *outlook
  ne_risk:
    title: Probability of a small Ne
    show: [projection, headline, year, threshold, probability]
    columns:
      projection: *projection
      years_ahead: Years after the latest N.
      threshold: A value of Ne.
      probability: The share of futures whose Ne is below it in that year.
      headline: *headline
      year: *year
  regulation:
    title: What the counts show
    show: [counts, borrowed_from, probability_regulated, slope, growth, immigrant_share]
    collapsed: true
    columns:
      counts: The number of counts that the projection was fitted to.
      first_year: The year of the first.
      last_year: The year of the last.
      borrowed_from: The study's other populations whose counts informed the slope.
      probability_regulated: The probability that density regulates N.
      slope: The share of a departure from the usual log N that is left a year later. 1 means no regulation.
      growth: The factor by which N is expected to change in the next year.
      usual_n: The geometric mean of the counts.
      immigrant_share: The share of recruits taken to be immigrants. Empty if nothing shows it.
  outlook_hindcast:
    title: Hindcast
    show: [year, counted, n, inside]
    collapsed: true
    columns:
      from_year: The last year whose count the hindcast knew.
      year: *year
      counted: The real N.
      "n": The median of the projected N. The limits hold 95% of futures.
      inside: Whether the real N is within those limits.
  study_design:
    title: Study design
    show: [animals_per_season, marked_share, precision, target_precision, more_seasons]
    columns:
      effort: &effort Animals recorded in a season, as a multiple of today's.
      animals_per_season: &animals Animals recorded in a season.
      marked_share: &share Their share of N. Empty without a census in the records' years.
      precision: Half-width of the 95% interval over Ne/N, had the seasons so far had this effort.
      target_precision: The half-width wanted.
      seasons_needed: Seasons that a new study at this effort needs. Empty if none would do.
      more_seasons: Seasons at this effort to add to those done. Empty if none would do.
  study_design_seasons:
    title: Precision by seasons and effort
    columns:
      effort: *effort
      animals_per_season: *animals
      marked_share: *share
      seasons: Seasons in all, each at this effort.
      precision: Predicted half-width of the 95% interval, over Ne/N.
