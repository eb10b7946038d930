title: Parentage
intro: >-
  Each genotyped offspring was compared with the adults that the sightings show to be alive in
  its season, allowing for mistyping and for parents that were never sampled. A parent is assigned
  only where simulated offspring show that such evidence is right often enough. It assumes
  unlinked loci without null alleles.
methods: >-
  Parents were assigned by likelihood (Kalinowski et al. 2007) at
  {{ "%g" | format(100 * settings.parentage.confidence) }}% confidence, with a genotyping error
  rate of {{ settings.parentage.error_rate }}, {{ "%g" | format(100 * settings.parentage.seen) }}%
  of parents taken to be seen, and thresholds from {{ settings.parentage.simulations }} simulated
  offspring.
figures:
  parentage: >-
    The share of parents assigned, by the offspring's birth year (left), and the LOD score of each
    offspring's likeliest mother and father (right).
tables:
  parentage_thresholds:
    title: Thresholds
    show: [assignment, critical_probability, offspring_assigned, simulated_assigned, simulated_correct]
    columns:
      assignment: A pair, a single parent where no pair passed, or the second beside a known parent.
      critical_probability: The probability that an assignment must exceed.
      offspring_assigned: Real offspring assigned in this way.
      simulated_tried: Simulated offspring for which this was tried.
      simulated_assigned: Those that passed the threshold.
      simulated_correct: Those that passed and were right.
  parentage_years:
    title: Assignments by year
    show: [birth_year, role, sought, assigned, assignment_rate, candidates, sampled_share, related_share]
    columns:
      birth_year: The offspring's year of birth.
      role: Mother or father.
      sought: Genotyped offspring for which this parent was unknown.
      assigned: Those for which it was assigned.
      assignment_rate: Assigned as a share of sought.
      candidates: Genotyped candidates.
      sampled_share: The assumed chance that the true parent is among them.
      related_share: The share of pairs of candidates with a dyadic relatedness of 0.25 or more, from up to 300 pairs.
      mean_relatedness: The mean relatedness of those pairs.
  parentage:
    title: Parents
    columns:
      id: The offspring.
      birth_year: Its year of birth.
      role: Mother or father.
      parent: The assigned parent; empty if none passed.
      assignment: One of pair, single, second and none.
      likeliest: The likeliest candidate, assigned or not; empty if there was no candidate.
      probability: That candidate's probability, against all others and unsampled animals.
      lod: Its ln likelihood ratio as a single parent, against a random animal.
      loci_compared: Loci typed in both animals.
      mismatches: Loci at which they share no allele.
