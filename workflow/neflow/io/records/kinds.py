"""The kinds of field table, and the headers by which their columns are known."""

from neflow.io.tables.headers import Kind

POPULATION = (
    "pop pop_id population_id population_name site site_name island island_name location locality "
    "colony area study_area place herd populasjon lokalitet øy sted"
)
IDENTITY = (
    "animal animal_id individual individual_id id_individual ind ind_id indiv ring ring_number "
    "ring_no ring_nr ring_id ringnummer band band_number tag tag_id tag_number bird_id individ"
)
SEX = "gender kjønn kjonn kön sexe sexo geschlecht"
AGE = "age_class age_years age_yrs age_in_years alder ålder"
WHEN = {
    "year": "yr season census_year calendar_year breeding_year breeding_season år aar jahr année",
    "date": "dato datum census_date capture_date sighting_date observation_date",
}
BIRTH = {
    "birth_year": "cohort born year_born year_of_birth yob hatch_year hatching_year fødselsår",
    "birth_date": "date_of_birth dob hatch_date fødselsdato",
}
COMMON = {"population": POPULATION, "provenance": ""}
# Headers that often count fledglings or newborns. They are read as recruits, with a warning.
DOUBTFUL_RECRUITS = "offspring n_offspring no_offspring number_of_offspring fecundity young avkom"

RECORDS = Kind(
    "records",
    {
        **COMMON,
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
    },
    ("year|date", "sex", "age|birth_year|birth_date", "survived|died", "recruits"),
)
SIGHTINGS = Kind(
    "sightings",
    {
        **COMMON,
        "id": IDENTITY,
        **WHEN,
        "sex": SEX,
        "age": AGE,
        **BIRTH,
        "state": "stratum",
        "dead": "died found_dead død",
        "status": "alive fate",
        "seen": "detected detection observed captured caught present sighted",
    },
    ("id", "year|date"),
)
PEDIGREE = Kind(
    "pedigree",
    {
        "provenance": "",
        "id": f"{IDENTITY} offspring offspring_id",
        "mother": "dam mum mom mother_id dam_id mor",
        "father": "sire dad father_id sire_id far",
        "sex": SEX,
        **BIRTH,
    },
    ("id", "mother", "father"),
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
KINDS = {kind.name: kind for kind in (RECORDS, SIGHTINGS, PEDIGREE, RATES, CENSUS)}
