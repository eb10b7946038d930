title: The populations as one system
intro: >-
  A population's own Ne says how fast it would become inbred without immigrants. The system's Ne says
  how fast all of them together lose variation in the long run, and so how well they can adapt. It
  is above the sum of their own if exchange is rare, and below it if one source feeds the others.
methods: >-
  The Ne of the system was the eigenvalue effective size, from each population's own Ne and the
  shares of its animals by birthplace. Limits came from draws of both.
figures:
  system: >-
    The share of each population's animals that were born in each other one (darker is more); the
    net flow of animals with 95% intervals (sources green, sinks red); and each population's share
    of the ancestors of the distant future.
tables:
  systems:
    title: The whole system
    show: [populations, n, ne, ne_sum, immigrant_share, probability_above_500, true_ne]
    columns:
      populations: The populations that exchange animals.
      "n": The sum of their N, each a harmonic mean.
      ne: The Ne of the whole system.
      ne_sum: The sum of the populations' own Ne.
      ne_well_mixed: The system's Ne if all young were shared out in proportion to N.
      immigrant_share: The share of recruits that were born in another of these populations.
      origins_known: False if only the animals that were seen to move count as immigrants.
      probability_above_500: The probability that the system's Ne is above 500. Empty if origins are unknown.
      true_ne: The truth of a simulation, if the config gives it.
  system_populations:
    title: Each population's part
    show: [name, ne, immigrant_share, net_export, role, ancestry, system_ne_without, diversity_lost]
    columns:
      "n": The harmonic mean of its N.
      ne: Its own corrected Ne.
      immigrant_share: The share of its animals that are known to have been born elsewhere.
      net_export: The recruits that it sends to the others in a year, less those that it receives.
      role: Source or sink, if that net flow is clear and over 5% of its recruits.
      ancestry: Its share of the ancestors of the system's distant future.
      heterozygosity: The share that it keeps to the horizon, at a constant N and with this exchange.
      system_ne_without: The Ne of the others without it, if they kept their sizes. Infinite if they would no longer mix.
      diversity_lost: The share of the system's gene diversity that would be lost with it. It is negative if it holds less than the others.
  system_scenarios:
    title: Scenarios for the system, best first
    show: [scenario, heterozygosity_gain, most_affected, most_affected_gain, ne, ne_without]
    columns:
      scenario: Its name in the config.
      populations: Those of the system, and any others that the scenario names.
      horizon: Years for which it holds.
      ne: Their Ne together under the scenario.
      heterozygosity: The share that a population keeps to the horizon, averaged by N.
      heterozygosity_gain: That share, less the share kept with no action.
      ne_without: Their Ne together with no action. Infinite if some never mix.
      most_affected: The population whose heterozygosity changes most.
      most_affected_gain: Its gain.
