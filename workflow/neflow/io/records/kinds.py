"""The kinds of field table, and the headers by which their columns are known."""

from dataclasses import replace

from neflow.io.tables.headers import Kind

POPULATION = (
    "pop pop_id population_id population_name site site_name island island_name location locality "
    "colony area study_area place herd populasjon lokalitet øy sted | capture_pop_id "
    "capture_site_id"
)
IDENTITY = (
    "animal animal_id individual individual_id id_individual ind ind_id indiv ring ring_number "
    "ring_no ring_nr ring_id ringnummer band band_number tag tag_id tag_number bird_id individ "
    "| indv_id stud_id studbook_id studbook_number studbook_no"
)
SEX = (
    "gender kjønn kjonn kön sexe sexo geschlecht | sex_observed observed_sex sex_calculated "
    "calculated_sex"
)
AGE = "age_class age_years age_yrs age_in_years alder ålder"
WHEN = {
    "year": "yr season census_year calendar_year breeding_year breeding_season år aar jahr année",
    "date": "dato datum census_date capture_date sighting_date observation_date",
}
BIRTH = {
    "birth_year": "cohort born year_born year_of_birth yob hatch_year hatching_year fødselsår "
    "| byear",
    "birth_date": "date_of_birth dob hatch_date fødselsdato | bdate",
}
ENDS = {
    "death_year": "year_of_death year_died yod dyear dødsår",
    "death_date": "date_of_death date_died dod ddate dødsdato",
    "departure_date": "departure departure_year departed date_left date_of_departure "
    "emigration_date transfer_date censor_date ltf_date",
}
LAST_SEEN = "last_year last_sighting last_sighted year_last_seen date_last_seen last_seen_year"
PARENTS = {
    "mother": "dam mum mom mother_id dam_id mor",
    "father": "sire dad father_id sire_id far",
}
BROOD = "brood_id brood_id_laid nest nest_id litter litter_id clutch_id natal_nest kull"
ORIGIN = {
    "birthplace": "natal_population | natal_pop | natal_island | natal_colony | place_of_birth "
    "| born_in | fødested | birth_location | natal_site | birth_site",
    "immigrant": "is_immigrant | innvandrer",
}
COMMON = {"population": POPULATION, "provenance": ""}
SPECIES = {"species": "species_id"}
# Headers that often count fledglings or newborns. They are read as recruits, with a warning.
DOUBTFUL_RECRUITS = "offspring n_offspring no_offspring number_of_offspring fecundity young avkom"

RECORDS = Kind(
    "records",
    {
        **COMMON,
        **SPECIES,
        "id": IDENTITY,
        **WHEN,
        "sex": SEX,
        "age": AGE,
        **BIRTH,
        "survived": "survival surv survive survives own_survival alive alive_next_year fate "
        "survived_to_next_year status j overlevd overlevde overlevelse",
        "died": "dead death død",
        "recruits": "n_recruits recruit num_recruits no_recruits no_of_recruits nr_recruits "
        f"number_of_recruits recruited b rekrutter antall_rekrutter {DOUBTFUL_RECRUITS}",
        **ENDS,
        "last_seen": LAST_SEEN,
        "seen": "detected",
        "filled": "filled_in",
        **ORIGIN,
    },
    ("year|date", "sex", "age|birth_year|birth_date", "survived|died|id", "recruits"),
    unless=dict.fromkeys([*ENDS, "last_seen"], ("survived", "died")),
)
ANIMALS = Kind(
    "animals",
    {
        **COMMON,
        **SPECIES,
        "id": IDENTITY,
        "sex": SEX,
        "birth_year": BIRTH["birth_year"].replace(" born ", " "),
        "birth_date": f"{BIRTH['birth_date']} birth born",
        "birth_estimated": "birth_est birth_date_estimated estimated_birth",
        **ENDS,
        "death_date": f"{ENDS['death_date']} death died",
        "arrival_date": "arrival arrival_year arrived entry entry_date acquisition_date",
        "first_seen": "first_year first_sighting first_sighted year_first_seen date_first_seen",
        "last_seen": LAST_SEEN,
        "status": "alive fate",
        "dead": "deceased",
        **PARENTS,
        "brood": BROOD,
        **ORIGIN,
        "reference": "",
    },
    (
        "id",
        "sex",
        "birth_date|birth_year|first_seen|arrival_date",
        "death_date|death_year|last_seen",
    ),
    unless={"brood": ("mother",)},
)
SIGHTINGS = Kind(
    "sightings",
    {
        **COMMON,
        **SPECIES,
        "id": IDENTITY,
        **WHEN,
        "sex": SEX,
        "age": AGE,
        **BIRTH,
        "capture_year": "",
        "state": "stratum",
        "dead": "died found_dead død",
        "status": "alive fate release_alive",
        "seen": "detected detection observed captured caught present sighted",
        **ENDS,
        **ORIGIN,
    },
    ("id", "year|date|capture_year"),
    unless={"capture_year": ("year", "date")},
)
PEDIGREE = Kind(
    "pedigree",
    {
        "provenance": "",
        "id": f"{IDENTITY} offspring offspring_id",
        **PARENTS,
        "brood": BROOD,
        "sex": SEX,
        "genetic_sex": "sex_genetic",
        **BIRTH,
        "marked_year": "ring_season tag_year",
        "marked_stage": "ring_age tag_stage",
        **ENDS,
        "reference": "",
    },
    ("id", "mother|brood"),
    unless={"brood": ("mother",)},
)
# A pedigree with no records or sightings beside it may be a studbook, with its populations.
LONE_PEDIGREE = replace(
    PEDIGREE,
    roles={
        **PEDIGREE.roles,
        **{role: ANIMALS.roles[role] for role in (*COMMON, *BIRTH, *ENDS)},
        **{role: ANIMALS.roles[role] for role in ("last_seen", "status", "dead")},
    },
)
BROODS = Kind(
    "broods",
    {
        "provenance": "",
        "brood": f"{BROOD} id",
        "mother": f"{PARENTS['mother']} female female_id",
        "father": f"{PARENTS['father']} male male_id",
        "birth_year": f"{BIRTH['birth_year']} year season breeding_season observed_lay_year",
        "birth_date": f"{BIRTH['birth_date']} date",
    },
    ("brood", "mother"),
)
RATES = Kind(
    "rates",
    {
        **COMMON,
        "sex": SEX,
        "age": AGE,
        "survival": "surv survived survival_rate survival_probability phi overlevelse",
        "survival_se": "se_survival",
        "n_survival": "",
        "recruits": "mean_recruits fecundity recruitment rekrutter",
        "recruits_se": "se_recruits fecundity_se",
        "recruits_variance": "var_recruits variance_recruits",
        "breeding_probability": "p_breeding prob_breeding",
        "breeding_probability_se": "",
        "n_breeding_probability": "",
        "fledglings": "brood_size litter_size",
        "fledglings_se": "",
        "first_year_survival": "juvenile_survival",
        "first_year_survival_se": "",
        "n_first_year_survival": "",
    },
    ("sex", "age", "survival", "recruits|fledglings"),
)
CENSUS = Kind(
    "census",
    {
        **COMMON,
        **WHEN,
        "n": "size count census total population_size pop_size census_size abundance antall",
        "breeders": "n_breeders breeding_adults",
    },
    ("year|date", "n"),
)
DISPERSAL = Kind(
    "dispersal",
    {
        "provenance": "",
        "from": "source origin from_population born_in birthplace fra",
        "to": "destination target recipient to_population til",
        "rate": "dispersal_rate dispersal",
        "immigrant_share": "",
        "animals": "migrants animals_per_year migrants_per_year",
        "followed": "sample_size",
    },
    ("from", "to", "rate|immigrant_share|animals"),
)
KINDS = {
    kind.name: kind
    for kind in (RECORDS, ANIMALS, SIGHTINGS, PEDIGREE, BROODS, RATES, CENSUS, DISPERSAL)
}
