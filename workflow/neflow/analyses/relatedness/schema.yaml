description: The relatedness of every pair of genotyped animals.
type: object
additionalProperties: false
properties:
  enabled:
    description: Estimate relatedness by dyadic likelihood.
    type: boolean
    default: false
  triadic:
    description: Also use the slower triadic likelihood, which less often takes strangers for kin.
    type: boolean
    default: true
  inbreeding:
    description: Allow for inbred animals. This needs more loci and more time.
    type: boolean
    default: false
