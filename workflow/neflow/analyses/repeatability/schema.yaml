description: Repeatability of breeding success, for records with ids.
type: object
additionalProperties: false
properties:
  enabled:
    description: Estimate repeatability where the records have ids.
    type: boolean
    default: true
