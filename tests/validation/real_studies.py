"""Other people's field data as populations. The files are in the folder of external data."""

from neflow.config.intake import read_project
from neflow.config.project import project_of_files

HELGELAND_COLUMNS = {
    "records.population": "Location",
    "age": "Least_age",
    "census.population": "Islandname",
    "n": "estimated_pop_size",
}


def populations(file, settings=None, **others):
    settings = {"bootstrap": {"replicates": 1000}} | (settings or {})
    intake = read_project(project_of_files([file], settings, **others))
    assert not intake.unread, intake.unread
    return intake.populations


def helgeland(external, census=False):
    folder = external / "helgeland"
    return populations(
        folder / "fitness_data_newest_pedigree.txt",
        {"census_years": [1998, 2019], "reading": {"columns": HELGELAND_COLUMNS}},
        census=census and folder / "demography.txt",
    )


def snow_voles(external):
    folder = external / "snow_vole"
    return populations(folder / "ForFluctuatingSelectionRaw.txt", pedigree=folder / "ped.txt")


def squirrels(external):
    settings = {"years": [1993, 2004], "offspring": "births", "male_recruits": "random"}
    settings["reading"] = {"columns": {"recruits": "ARS"}}
    return populations(external / "squirrels/ARS_dryadcopy.csv", settings)
