description: Sobol' indices.
type: object
additionalProperties: false
properties:
  enabled:
    description: Compute Sobol' indices.
    type: boolean
    default: true
  base_sample:
    description: Points of the Sobol' sequence, a power of two.
    enum: [256, 512, 1024, 2048, 4096, 8192, 16384, 32768]
    default: 8192
  resamples:
    description: Bootstrap resamples for the indices' intervals.
    type: integer
    minimum: 100
    maximum: 100000
    default: 10000
