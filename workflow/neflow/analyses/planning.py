"""Which analyses run, and in which order."""

from collections.abc import Iterable
from graphlib import TopologicalSorter
from typing import Any

from neflow.analyses.declaring import Analysis, Outline, Scope
from neflow.analyses.registry import ANALYSES

AnyAnalysis = Analysis[Any, Any]


def applicable(scope: Scope, outline: Outline) -> list[AnyAnalysis]:
    return [each for each in ANALYSES if each.scope == scope and each.applies(outline)]


def with_needs(wanted: Iterable[AnyAnalysis], outline: Outline) -> list[AnyAnalysis]:
    """Those of `wanted` that apply to a population, and the analyses that they start from."""
    chosen, waiting = set(), list(wanted)
    while waiting:
        each = waiting.pop()
        if each not in chosen and each.scope == "population" and each.applies(outline):
            chosen.add(each)
            waiting += each.needed(outline.settings)
    return [each for each in ANALYSES if each in chosen]


def in_order(analyses: list[AnyAnalysis]) -> list[AnyAnalysis]:
    """Each one after those that it needs."""
    graph = {each: [need.analysis for need in each.needs] for each in analyses}
    return [each for each in TopologicalSorter(graph).static_order() if each in graph]
