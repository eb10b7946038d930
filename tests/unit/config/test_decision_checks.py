import pytest

from neflow.analyses.decisions.settings import DecisionSettings
from neflow.config.settings import resolve
from neflow.config.validation import ConfigError

MOOSE = {"age_classes": {"female": 10, "male": 4}, "tied_ages": {"female": [[3, 9]]}}


def scenario(*changes):
    return {"decisions": {"scenarios": {"plan": list(changes)}}}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"set": 1.01}, "cannot be set to 1.01"),
        ({"add": 10}, "outside 0 to 1"),
        ({"set": -0.1}, "cannot be negative"),
        ({"multiply": -1}, "multiply"),
        ({"multiply": "10%"}, "1.1 is 10% more"),
        ({"multiply": float("nan")}, "not a finite number"),
        ({}, "exactly one of"),
        ({"set": 0.5, "add": 0.1}, "exactly one of"),
        ({"times": 2}, "unknown key 'times'"),
        ({"rate": "fecundity", "set": 1}, "recruits"),
        ({"classes": ["m5"], "set": 0.5}, "unknown class 'm5'"),
        ({"classes": ["m5+"], "set": 0.5}, "unknown class"),
        ({"classes": ["f0"], "set": 0.5}, "unknown class"),
        ({"classes": ["m3-2"], "set": 0.5}, "unknown class"),
        ({"classes": ["calves"], "set": 0.5}, "f1 to f10 and m1 to m4"),
        ({"classes": [2], "set": 0.5}, "written like f1"),
        ({"classes": ["f4"], "set": 0.5}, "f3-9 are tied"),
        ({"rate": "recruits", "classes": ["males"], "set": 0}, "no male would have recruits"),
    ],
)
def test_impossible_changes_are_refused(change, words):
    with pytest.raises(ConfigError, match=words) as caught:
        resolve(MOOSE, scenario({"rate": "survival"} | change))
    assert "decisions.scenarios.plan" in str(caught.value)


def test_all_faults_come_at_once():
    changes = [{"rate": "survival", "set": 2}, {"rate": "survival", "classes": ["M2"], "add": 0.1}]
    with pytest.raises(ConfigError, match="(?s)cannot be set.*m2 is changed twice"):
        resolve(scenario(*changes))


def test_a_population_can_remove_its_studys_scenario():
    study = scenario({"rate": "survival", "classes": ["f2+", "m4"], "multiply": 1.1})
    assert resolve(MOOSE, study).of(DecisionSettings).scenarios["plan"]
    assert resolve(study, {"decisions": {"scenarios": {"plan": None}}}).age_classes == 2
