$schema: https://json-schema.org/draft/2020-12/schema
description: A study's populations as one system.
type: object
additionalProperties: false
properties:
  enabled:
    description: Analyse the exchange between two or more populations.
    type: boolean
    default: true
  horizon:
    description: Years ahead, for the heterozygosity that each population keeps.
    type: integer
    minimum: 1
    maximum: 200
    default: 20
  true_ne:
    description: For simulated data, the system's true Ne. It is shown beside the estimate.
    type: [number, "null"]
    exclusiveMinimum: 0
    default: null
  scenarios:
    description: Up to 30 scenarios by name, each a list of changes.
    type: object
    maxProperties: 30
    propertyNames: {minLength: 1, maxLength: 100}
    default: {}
    additionalProperties:
      description: "A list such as [{dispersal: 0.5}] or [{translocate: 2, from: North, to: South}]."
      type: array
      minItems: 1
      maxItems: 600
      items:
        type: object
        additionalProperties: false
        properties:
          dispersal:
            description: A factor on the share of immigrants; 0 stops them, and 2 doubles them.
            type: number
            minimum: 0
            maximum: 100
          translocate:
            description: The number of young animals that are moved each year and settle.
            type: number
            exclusiveMinimum: 0
          from: &populations
            description: A population's name, or a list of names. By default, all.
            type: [string, number, array]
            items: {type: [string, number]}
          to: *populations
