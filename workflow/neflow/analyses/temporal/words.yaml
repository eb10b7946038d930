title: Ne from samples of different years
intro: >-
  The smaller a population, the more its allele frequencies drift between two samples. This
  estimates the harmonic mean of Ne per generation over the years between them. It assumes a closed
  population and random samples. Where generations overlap, the samples should be several
  generations apart.
methods: >-
  Ne was estimated from temporal change in allele frequencies by the methods of Pollak (1983), Nei
  and Tajima (1981) and Jorde and Ryman (2007), as in NeEstimator 2.1, under sampling plan
  {{ "I" if settings.temporal.census else "II" }} and pooling alleles rarer than
  {{ settings.temporal.pcrit }}.
figures: {}
tables:
  temporal:
    title: Temporal Ne
    show: [first, second, generations, method, loci, ne]
    columns:
      first: The earlier sample.
      second: The later sample.
      generations: Generations between them.
      main: Whether this is the main estimate, which is Jorde and Ryman's over the longest time.
      first_animals: Animals in the earlier sample.
      second_animals: Animals in the later sample.
      method: One of pollak, nei_tajima and jorde_ryman.
      loci: Loci that are typed in both samples and vary enough.
      independent_alleles: The degrees of freedom of F.
      f: The standardised variance of the change in allele frequencies.
      f_prime: The part of F that sampling does not explain.
      ne: Ne per generation. Negative or infinite if no drift was detected.
      parametric_low: NeEstimator's lower 95% limit, which for Jorde and Ryman is too near.
      parametric_high: NeEstimator's upper 95% limit, which for Jorde and Ryman is too near.
