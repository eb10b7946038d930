title: Relatedness
intro: >-
  Relatedness is 0.5 for a parent and its offspring or for full siblings, 0.25 for half siblings,
  and 0 for strangers. It is measured against the sample's own allele frequencies, so in a small
  population it shows who is closer than usual. The estimate for any one pair is rough.
methods: >-
  Pairwise relatedness was estimated by dyadic likelihood (Milligan 2003){{
  " and triadic likelihood (Wang 2007)" if settings.relatedness.triadic else "" }},
  {{ "allowing for" if settings.relatedness.inbreeding else "without" }} inbreeding.
figures: {}
tables:
  relatedness:
    title: Pairs, closest first
    columns:
      first: One animal.
      second: The other animal.
      loci_compared: Loci typed in both.
      dyadic: Relatedness by dyadic likelihood; empty if no locus is typed in both.
      triadic: Relatedness by triadic likelihood; empty if it was not asked for.
