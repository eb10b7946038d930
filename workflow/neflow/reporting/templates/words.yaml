# Column headings that are not just the column's name with spaces.
headings:
  ne_over_n: Ne/N
  ne_over_n_growth_adjusted: Ne/N, growth-adjusted
  ne_over_n_fixed_t: Ne/N, fixed T
  ne_over_n_observed_t: Ne/N, observed T
  ne: Ne
  nb: Nb
  n: N
  lambda: λ
  sigma2_dg: σ²dg
  sigma2: σ²dgi
  generation_time: T
  generation_time_matrix: T, matrix
  generation_time_observed: T, observed
  delta_f: ΔF
  n_harmonic_mean: N, harmonic mean
  n_records: Records
  u: u
  v: v
  r2: r²
  expected_r2: Expected r²
  se: SE
  slope_se: SE
  p_value: p
  aicc: AICc
  delta_aicc: ΔAICc
  neg2_log_likelihood: −2 ln L
  shapiro_wilk_p: Shapiro-Wilk p
# Short forms of warnings, for the first table.
warnings:
  recruits_disagree: recruits and yearlings disagree
  first_season_ages: first season all one age
  growth_far_from_one: λ far from 1
  growth_differs_from_census: λ unlike the trend in N
  thin_data: too few data for the interval
  repeatable_success: Ne/N likely too high
  small_seasons: Ne set by a few small counts
  unknown_outcomes: many unknown outcomes
  fathers_assumed: rests on assumed fathers
  births_thinned: recruits inferred from births
  census_after_breeding: census seems to be after breeding
  not_balanced: sexes not balanced
glossary:
  N: The census size. It must count every class of the model, the youngest included.
  Ne: >-
    The effective size: the size of an ideal population that would lose genetic variation as fast.
    Below about 50, inbreeding is a short-term concern; below about 500, so is adaptation.
  Ne/N: The ratio, 1 / (σ²dg × T). It is 1 in an ideal population.
  Growth-adjusted Ne/N: λ² times Ne/N. It describes drift when the population grows or declines.
  λ: The yearly growth rate that the survival and fecundity rates imply; 1 is stable.
  T: The generation time, or mean age of parents, in years.
  σ²dg: >-
    The demographic variance: how much animals differ, by chance, in the genes that they pass to
    next year. σ²dgi is that of one class.
  Class: A sex and an age. f1 is the youngest females; the last class of each sex is open-ended.
  Recruit: An offspring that is alive at the next census.
  u and v: Each class's share of a stable population, and its reproductive value.
  W: One animal's contribution to next year's reproductive value, by surviving and breeding.
  ΔF: The rise in inbreeding per generation, 1 / (2 Ne).
  95% interval: >-
    The uncertainty from having a limited sample. It does not cover missed recruits, migration or
    error in N.
  Sobol' index: >-
    The share of an output's variance that is due to one input, alone (first order) or with its
    interactions (total). Inputs are treated as independent.
  Elasticity: The percentage change in a result for a 1% change in a rate.
  Provenance: >-
    Where the data came from: field, published (a paper's table), reconstructed (from such tables)
    or simulated. A result carries the weakest of its inputs.
