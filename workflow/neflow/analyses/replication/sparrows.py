"""The sparrow thesis (Stubberud 2015) and paper (Stubberud et al. 2017), from their tables."""

from neflow.analyses.replication import sparrow_sensitivity, sparrow_tables
from neflow.analyses.replication.ledger import Ledger
from neflow.analyses.replication.sparrow_tables import Tables
from neflow.arrays import Array


def compare_paper(tables: Tables, design: Array) -> Ledger:
    ledger = Ledger("sparrows", "Stubberud et al. 2017")
    results = sparrow_tables.population_summaries(tables, 2017)
    results |= sparrow_tables.paper_summaries(tables)
    results |= sparrow_sensitivity.paper_indices(tables, design)
    ledger.add_statements(tables["sparrow_statements_2017"], results)
    sparrow_tables.add_populations(ledger, tables, 2017)
    return ledger


def compare_thesis(tables: Tables, design: Array) -> Ledger:
    ledger = Ledger("sparrows", "Stubberud 2015")
    sparrow_tables.add_populations(ledger, tables, 2015)
    sparrow_tables.add_classes(ledger, tables)
    sparrow_tables.add_census(ledger, tables)
    sparrow_sensitivity.add_fits(ledger, tables)
    results = sparrow_sensitivity.add_thesis_indices(ledger, tables, design)
    results |= sparrow_tables.population_summaries(tables, 2015)
    results |= sparrow_tables.thesis_summaries(tables)
    ledger.add_statements(tables["sparrow_statements_2015"], results)
    return ledger
