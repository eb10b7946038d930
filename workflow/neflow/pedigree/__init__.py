"""What a pedigree shows: inbreeding, kinship, founders and realised Ne."""
