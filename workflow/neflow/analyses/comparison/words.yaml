title: Ne by different methods
intro: >-
  The demographic estimate describes the years of the records. The pedigree's averages all the
  generations since its founders. The genetic estimates describe the
  last few generations before the sample, and also respond to immigration and to earlier changes in
  size. They need not agree, but agreement between independent data is reassuring.
methods: The estimates of Ne by different methods were compared by their 95% intervals.
figures:
  ne_comparison: >-
    Ne by each method, with its 95% interval, on a log scale. LD is linkage disequilibrium, and ABC
    approximate Bayesian computation. An arrow marks an infinite estimate or limit.
tables:
  ne_comparison:
    title: Ne by method
    show: [method, ne, provenance, note]
    columns:
      method: Demographic, LD, ABC or Pedigree (from coancestry).
      ne: Effective population size. Infinite if LD detected no drift.
      provenance: Where the data behind this row came from.
      note: Why a value is missing or infinite.
