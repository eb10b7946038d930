title: What the pedigree shows
intro: >-
  The pedigree shows the inbreeding and the loss of variation that have already happened, counted
  from its founders, who are taken to be unrelated. Its realised Ne averages all the generations
  since then, and uses none of the demographic model. So it is an independent check of that model.
methods: >-
  Inbreeding and kinship were computed from the pedigree by Colleau's indirect method. Realised Ne
  was estimated from the individual rises in inbreeding (Gutiérrez et al. 2009) and in coancestry
  (Cervantes et al. 2011) per equivalent generation.
figures:
  pedigree: >-
    The share of the founders' gene diversity that is left, and mean inbreeding, through time; and
    each founder's expected share of the reference animals' genes (females orange, males blue).
tables:
  pedigrees:
    title: The pedigree in brief
    show: [animals, completeness, equivalent_generations, mean_inbreeding, gene_diversity, founder_equivalents, ne_inbreeding, ne_coancestry]
    columns:
      reference: The animals that this row describes.
      animals: Their number.
      animals_in_pedigree: The population's animals of all years, and their ancestors.
      mothers_known: The share of the reference animals with a known mother.
      fathers_known: The share with a known father.
      completeness: The share of the parents in their ancestry that are known, the first founders aside.
      equivalent_generations: &generations Known generations of ancestors, where one that is partly known counts in part.
      mean_inbreeding: &inbreeding The mean chance that an animal's two copies of a gene come from one ancestor's copy.
      mean_kinship: The mean kinship of all pairs, each animal with itself included.
      gene_diversity: &diversity The share of the founders' gene diversity that is left, which is 1 - mean kinship.
      founders: Ancestors with no known parent.
      founder_equivalents: The number of founders with equal shares that would be as diverse as the real ones.
      founder_genome_equivalents: The same after drift, as 1 / (2 x mean kinship).
      ne_inbreeding: Realised Ne from the rise in inbreeding. It also responds to the choice of mates.
      ne_coancestry: Realised Ne from the rise in coancestry. It is the more precise of the two.
      ne_withheld: Why there is no Ne.
  pedigree_periods:
    title: Through time
    show: [period, animals, parents_known, mean_inbreeding, gene_diversity]
    collapsed: true
    columns:
      basis: What a period holds. It is a census, those alive in a year, a cohort or a generation.
      period: The year, or the generation.
      animals: The animals of that period.
      parents_known: The share of their parents that are known.
      equivalent_generations: *generations
      mean_inbreeding: *inbreeding
      gene_diversity: *diversity
  pedigree_founders:
    title: Founders
    show: [id, sex, birth_year, contribution]
    collapsed: true
    columns:
      id: &id The animal.
      sex: &sex F, M or U.
      birth_year: &born Its year of birth.
      contribution: Its expected share of the founders' genes in the reference animals descended from them.
  pedigree_animals:
    title: Each animal
    columns:
      id: *id
      sex: *sex
      birth_year: *born
      in_reference: Whether it is a reference animal.
      equivalent_generations: *generations
      inbreeding: Its inbreeding coefficient, F.
      mean_kinship: Its mean kinship with the reference animals. Those with the lowest carry the rarest genes.
