"""Every numerical result of the four source papers, and the steps from theirs to the default."""

import pandas as pd

from neflow import paths
from neflow.analyses.replication import chough, known_answers, moose, sparrows, steps
from neflow.analyses.replication.ledger import ARITHMETIC, DIFFERS, NEEDS_RAW_DATA, REPRODUCED
from neflow.analyses.replication.published import read_chough, read_published, read_sparrow_standins
from neflow.analyses.shared.fitting import fit_population
from neflow.arrays import Array
from neflow.provenance import weakest
from neflow.results import Notice, Result


def analyse(design: Array) -> Result:
    """The stand-ins enter `convention_steps` alone, never `replication`."""
    tables, islay = read_published(paths.RESOURCES), read_chough(paths.RESOURCES)
    paper, default = chough.paper_fit(islay, tables), fit_population(islay)
    ledgers = [
        known_answers.ideal_population(),
        known_answers.chough(default.estimate, paper.estimate),
        chough.compare(tables, islay, paper, default),
        sparrows.compare_paper(tables, design),
        sparrows.compare_thesis(tables, design),
        moose.compare(tables, design),
    ]
    rows = pd.DataFrame([row for ledger in ledgers for row in ledger.rows])

    standins = [fit_population(each) for each in read_sparrow_standins(paths.RESOURCES)]
    chough_steps = steps.chough_steps(tables["chough_statements_2017"], paper, default)
    sparrow_steps = steps.sparrow_steps(tables["sparrow_statements_2017"], standins)
    walk = pd.concat([chough_steps, sparrow_steps], ignore_index=True)
    return Result(
        weakest([*rows["provenance"], *walk["provenance"]]),
        {"convention_steps": walk, "replication": rows},
        [steps.chough_finding(chough_steps), steps.sparrow_finding(sparrow_steps), _totals(rows)],
    )


def _totals(rows: pd.DataFrame) -> Notice:
    rows = rows[rows["source"] != known_answers.SOURCE]
    total = rows["status"].value_counts().to_dict()
    arithmetic = (rows["note"].str.startswith(ARITHMETIC) & (rows["status"] == REPRODUCED)).sum()
    message = (
        f"Of {len(rows)} comparisons with the papers, {total.get(REPRODUCED, 0)} are reproduced "
        f"({arithmetic} of them only check a paper's arithmetic), {total.get(DIFFERS, 0)} differ "
        f"and {total.get(NEEDS_RAW_DATA, 0)} need the raw data. None uses simulated data."
    )
    return Notice("note", "replication_totals", message)
