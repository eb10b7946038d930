"""Records, sightings, pedigrees, rates, censuses and life tables."""
