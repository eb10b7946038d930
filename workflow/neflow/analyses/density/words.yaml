title: Density dependence
intro: >-
  A negative slope means that N tends to fall when it is high, which the model does not allow for.
  Counting error and short series also give negative slopes, so this is only a rough check.
methods: We regressed the yearly change in N on N by least squares.
figures:
  density_dependence: Slopes with 95% intervals, for populations with at least four yearly steps.
tables:
  density_dependence:
    title: Regression of ΔN on N
    show: [name, provenance, n_steps, slope, slope_se, p_value]
    columns:
      n_steps: Pairs of consecutive years.
      intercept: The intercept.
      slope: The change in ΔN for one more animal.
      slope_se: Its standard error.
      p_value: The test of a zero slope.
