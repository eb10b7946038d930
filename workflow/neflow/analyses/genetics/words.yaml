title: Markers and linkage disequilibrium
intro: >-
  Drift in a small population leaves alleles at unlinked loci associated, and the strength of that
  linkage disequilibrium (LD) estimates Ne. The method assumes one closed population, a random
  sample, neutral and unlinked markers, and separate generations. A negative or infinite estimate
  means that no drift was detected; only its lower limit is then informative.
methods: >-
  Loci were tested for Hardy-Weinberg proportions by exact tests, with Bonferroni correction. Ne was
  estimated from linkage disequilibrium as in NeEstimator 2.1 (Do et al. 2014), assuming
  {{ "lifelong monogamy" if settings.genetics.mating == "monogamy" else "random mating" }} and
  leaving out alleles rarer than
  {{ settings.genetics.pcrit if settings.genetics.pcrit is number else settings.genetics.pcrit[0] }}{{
  ", pairing only loci on different chromosomes" if settings.genetics.between_chromosomes else "" }},
  with {{ "a jackknife over individuals" if settings.genetics.jackknife else "a chi-square distribution" }}
  for the 95% interval, which was widened for the variance of drift between pedigrees.
  {% if settings.genetics.chromosome_number %}Linkage was allowed for as by Waples et al. (2016).{% endif %}
  {% if settings.genetics.cohort %}The sample was one cohort, and was treated as by Waples et al. (2014).{% endif %}
figures:
  genetics: >-
    Observed against expected heterozygosity of each locus, and the corrected LD estimate at each
    allele threshold, with the main one in blue. An arrow marks an infinite estimate or limit.
tables:
  ld:
    title: Ne from linkage disequilibrium
    show: [pcrit, animals, loci, ne_corrected, estimates, ne]
    columns:
      pcrit: Alleles rarer than this were left out.
      main: Whether this is the main estimate, which the comparison uses.
      mating: The mating system assumed.
      animals: Animals in the sample.
      loci: Loci that vary enough at this threshold.
      harmonic_sample_size: Harmonic mean number of animals typed at both loci of a pair.
      comparisons: Independent comparisons of alleles.
      r2: Mean squared correlation between alleles at different loci.
      expected_r2: The r² that sampling alone would give.
      ne: NeEstimator's raw estimate. Negative or infinite if no drift was detected.
      parametric_low: Lower 95% limit of Ne if all comparisons were independent.
      parametric_high: Upper 95% limit of Ne if all comparisons were independent.
      jackknife_low: Lower 95% limit of Ne by leaving out each animal in turn; empty if not computed.
      jackknife_high: Upper 95% limit of Ne by leaving out each animal in turn; empty if not computed.
      interval: Which limits ne_low and ne_high hold, jackknife or parametric.
      ne_corrected: Ne after any corrections for linkage and for one cohort. Its limits allow for the chance in who bred.
      nb: The effective number of a cohort's parents. Empty for animals of mixed ages.
      estimates: What ne_corrected is an estimate of.
  markers:
    title: Loci
    show: [locus, typed, alleles, ho, he, fis, p_bonferroni, null_frequency]
    columns:
      locus: The locus.
      typed: Animals with a genotype.
      alleles: Number of different alleles.
      ho: Observed heterozygosity.
      he: Expected heterozygosity, one minus the sum of squared allele frequencies.
      he_unbiased: Expected heterozygosity times 2n/(2n-1).
      fis: One minus ho over he_unbiased; positive when heterozygotes are too few.
      p: Exact test of Hardy-Weinberg proportions; empty if the locus does not vary.
      p_bonferroni: The Hardy-Weinberg p times the number of loci tested, at most 1.
      null_chakraborty: Chakraborty's estimate of a null allele's frequency, (he - ho) / (he + ho).
      null_frequency: Its maximum-likelihood frequency.
      null_p: The chance of at least this many homozygotes without a null allele.
  marker_pairs:
    title: Genotypic disequilibrium
    columns:
      locus_1: One locus.
      locus_2: The other locus.
      typed: Animals typed at both.
      p: Permutation G test of independence of their genotypes.
      p_bonferroni: p times the number of pairs tested, at most 1.
  duplicate_samples:
    title: Samples that match another
    show: [id, position, matches_id, matches_position, loci_compared, mismatches, removed]
    columns:
      id: The sample that repeats another.
      position: Its place among the population's samples, from 1.
      matches_id: The better-typed or earlier sample that it matches.
      matches_position: That sample's place.
      loci_compared: Loci typed in both.
      mismatches: Loci at which they differ.
      removed: Whether the sample was left out of the analyses.
