$schema: https://json-schema.org/draft/2020-12/schema
description: The Ne 500 indicator, and what its upload table says of the species.
type: object
additionalProperties: false
properties:
  enabled: {description: Compute the indicator and write its upload table., type: boolean, default: true}
  genus: {description: "The genus, such as Passer.", type: string, default: ""}
  species: {description: "The species, such as domesticus.", type: string, default: ""}
  subspecies: {description: Any subspecies or variety., type: string, default: ""}
  origin:
    description: How the populations came to be where they are.
    enum: [natural, introduced, translocated, null]
    default: null
