description: A test of sexed newborns against the `sex_ratio` setting.
type: object
additionalProperties: false
properties:
  enabled:
    description: Test the sex ratio at birth.
    type: boolean
    default: false
  males: &count
    description: The number of newborns sexed as male.
    type: [integer, "null"]
    minimum: 0
    maximum: 1000000000
    default: null
  females:
    <<: *count
    description: The number of newborns sexed as female.
  provenance:
    description: Where the two counts come from. By default, that of the population's records.
    enum: [field, published, reconstructed, simulated, null]
    default: null
