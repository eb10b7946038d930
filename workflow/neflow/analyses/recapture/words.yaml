title: Capture-recapture
intro: >-
  An animal that is not seen may be dead or overlooked; these models tell the two apart. They give
  apparent survival (phi), in which leaving for good counts as death, detection (p) and, where
  there are states, transitions (psi). They assume that marks are neither lost nor misread, and
  that animals of one class share their rates and are independent.
methods: >-
  Apparent survival was estimated by maximum likelihood with Cormack-Jolly-Seber models, or
  Arnason-Schwarz models where animals had states, each from {{ settings.recapture.starts }}
  starting points{% if settings.recapture.perfect_detection %} and with detection fixed at 1{% endif %},
  and models were ranked by AICc (QAICc where ĉ exceeded 1).
  {% if settings.recapture.replicates %}The fit of the most general model was tested with
  {{ settings.recapture.replicates }} parametric bootstrap replicates of its deviance.{% endif %}
figures:
  recapture: >-
    Estimates of the best-supported model with 95% intervals (open points are on a boundary), and
    the deviance of the most general model against the deviances of data simulated from it.
tables:
  recapture_ratio:
    title: Ne/N with survival from capture-recapture
    show: [model, lambda, generation_time, sigma2_dg, ne_over_n]
    columns:
      model: The best-supported model, whose survival rates enter the matrix.
      lambda: Growth rate per year.
      generation_time: Generation time in years, as chosen for the main estimate.
      sigma2_dg: Demographic variance of a rare allele's carriers, σ²dg.
      ne_over_n: Ne/N. Its interval includes the survival rates' joint uncertainty.
      ne_over_n_growth_adjusted: Ne/N multiplied by λ².
      valid_replicates: Replicates that gave a valid matrix.
  recapture_models:
    title: Models, best first
    show: [model, parameters, neg2_log_likelihood, aicc, qaicc, delta, weight]
    columns:
      model: The formulas for survival (phi), detection (p) and transitions (psi).
      parameters: Identifiable parameters, those on a boundary included.
      neg2_log_likelihood: -2 ln L.
      deviance: -2 ln L above that of the model that fits every history exactly.
      aicc: AICc, with the number of releases as the sample size.
      qaicc: AICc with -2 ln L divided by the ĉ used; models are ranked by it.
      delta: QAICc above the best model's.
      weight: The model's share of the support (Akaike weight).
      agreeing_starts: Starting points that reached the best fit.
  recapture_estimates:
    title: Estimates of the best model
    show: [parameter, estimate, se, status]
    columns:
      parameter: The probability and the class that it applies to.
      kind: phi (survival to the next year), p (detection) or psi (next state, given survival).
      sex: F, M or U (unknown); empty where the formula does not use it, as are the next six.
      group: The group.
      age: The age class at the start of the interval; for p, at the sighting.
      period: The years of the period.
      year: The year in which the interval starts; for p, the year of the sighting.
      state: The state at the start of the interval; for p, at the sighting.
      to: The state that a transition leads to.
      own_columns: The values of your own columns. A covariate is shown near its 10th, 50th and 90th percentiles.
      estimate: The maximum-likelihood estimate; empty where it is unidentifiable.
      se: Its standard error, multiplied by √ĉ; empty on a boundary.
      status: estimated, boundary (at 0 or 1, with a profile interval) or unidentifiable.
  recapture_fit:
    title: Goodness of fit
    show: [model, deviance, replicates, p_value, c_hat]
    columns:
      model: The model with most parameters.
      deviance: Its deviance.
      replicates: Simulated data sets that were refitted.
      p_value: The share of deviances, the observed one included, that are at least as large.
      c_hat: Overdispersion ĉ, the deviance over the mean simulated deviance.
      c_hat_used: The factor applied to variances and in QAICc, at least 1.
  recapture_rates:
    title: Survival rates given to the matrix
    columns:
      sex: F or M; both for first-year survival.
      age: Age in whole years; + marks the open-ended class.
      survival: Survival to the next year, averaged over the seasons of the main estimate.
