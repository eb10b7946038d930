title: Ne by approximate Bayesian computation
intro: >-
  Populations of many sizes were simulated, and those whose samples looked most like the real one
  give the estimate. It assumes a closed population, unlinked neutral loci and
  separate generations, and refers to the last few generations. Few or uniform loci leave much
  to the prior.
methods: >-
  Ne was estimated by approximate Bayesian computation with the summary statistics of ONeSAMP
  (Tallmon et al. 2008), from {{ settings.abc.simulations }} simulated populations
  ({{ settings.genetics.mating }} mating system) with a
  {{ settings.abc.prior_shape | replace("_", "-") }} prior of {{ settings.abc.prior[0] }} to
  {{ settings.abc.prior[1] }}. The nearest {{ "%g" | format(100 * settings.abc.tolerance) }}% were
  adjusted by weighted local linear regression.
figures:
  abc: >-
    The posterior of Ne against its prior, with the median and 95% interval (left). Each observed
    statistic against the central 99.8% of the accepted simulations (right); a cross lies outside it.
tables:
  abc:
    title: ABC estimate
    show: [ne, n_animals, n_loci, prior_minimum, prior_maximum, outside_simulations, presses_on_prior]
    columns:
      ne: Posterior median of Ne, with its 95% credible interval.
      n_animals: Animals used.
      n_loci: Polymorphic loci used.
      prior_minimum: The prior's lower bound.
      prior_maximum: The prior's upper bound.
      prior_shape: Whether the prior is uniform on Ne or on its logarithm.
      mating: The mating system simulated, random or lifelong monogamy.
      simulations: Simulated populations that kept enough polymorphic loci.
      accepted: Simulations nearest to the sample, which give the posterior.
      outside_simulations: The sample is unlike even the accepted simulations.
      presses_on_prior: A limit of the interval is within a factor of 1.2 of a bound of the prior.
  abc_statistics:
    title: The sample and the simulations
    show: [statistic, observed, simulated, outside]
    columns:
      statistic: The summary statistic.
      observed: Its value in the sample.
      simulated: Its median in the accepted simulations, with their central 99.8%.
      outside: The observed value lies beyond that range.
