$schema: https://json-schema.org/draft/2020-12/schema
description: Inbreeding, kinship, founders and realised Ne from a pedigree.
type: object
additionalProperties: false
properties:
  enabled:
    description: Analyse the pedigree, if a table or the genotypes give parents.
    type: boolean
    default: true
