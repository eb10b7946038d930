title: Ne by different methods
intro: >-
  The demographic estimate describes the years of the records. The pedigree's averages all the
  generations since its founders. LD and ABC describe the last few generations before the sample,
  and the temporal estimate those between its samples. Genetic estimates also respond to immigration and to earlier changes in
  size. They need not agree, but agreement between independent data is reassuring.
methods: The estimates of Ne by different methods were compared by their 95% intervals.
figures:
  ne_comparison: >-
    Ne by each method, with its 95% interval, on a log scale. LD is linkage disequilibrium, and ABC
    approximate Bayesian computation. From mixed ages, both tend to be too low. An arrow marks an infinite estimate or limit.
tables:
  ne_comparison:
    title: Ne by method
    show: [method, ne, estimates, provenance, note]
    columns:
      method: Demographic, LD, ABC, Temporal or Pedigree (from coancestry).
      ne: Effective population size, after any corrections. Infinite if no drift was detected.
      provenance: Where the data behind this row came from.
      note: Why a value is missing or infinite.
      estimates: What this row is an estimate of.
