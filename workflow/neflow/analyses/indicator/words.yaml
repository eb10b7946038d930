title: The Ne 500 indicator
intro: >-
  Headline indicator A.4 of the Global Biodiversity Framework is the share of a species' populations
  whose Ne is above 500. It describes the present, so each Ne here is the corrected Ne/N times the N
  of the last generation. Populations that exchange animals freely should count as one, with the
  Ne of their system.
methods: >-
  The Ne 500 indicator used each population's corrected Ne/N and the harmonic mean of its N over the
  last generation.
tables:
  ne500:
    title: The indicator
    show: [assessed, above_500, indicator, indicator_default_ratio]
    columns:
      populations: The study's populations that are not extinct.
      assessed: Those with an Ne.
      above_500: Those whose Ne is above 500.
      indicator: Their share of the assessed ones.
      indicator_default_ratio: The same if Ne were a tenth of the mature animals, which is the framework's default.
  ne500_populations:
    title: Each population
    show: [name, status, adults, ne, passes, probability, verdict]
    columns:
      status: Assessed, extinct (its latest N is 0) or no Ne.
      first_year: The first year of the counts that were used.
      last_year: The last.
      adults: Mature animals in those years.
      ne: Ne in those years.
      ne_is_minimum: True if N counts only the marked animals although the data hint at others.
      verdict: The verdict on its corrected estimate.
      passes: Whether Ne is above 500.
      probability: The probability that it is.
