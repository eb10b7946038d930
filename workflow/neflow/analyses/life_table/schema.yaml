description: The Felsenstein-Hill estimate of Ne and Nb (AgeNe's method).
type: object
additionalProperties: false
properties:
  enabled:
    description: Estimate from the records or rates, and from any life table in the sample sheet.
    type: boolean
    default: true
  cohort_size:
    description: >-
      For a supplied life table, the animals of both sexes that reach the first age each year
      (AgeNe's N1). By default the population's size comes from its census or records.
    type: [number, "null"]
    minimum: 1
    maximum: 1000000000000
    default: null
