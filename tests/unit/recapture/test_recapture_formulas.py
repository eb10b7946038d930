import pytest
from hypothesis import given
from hypothesis import strategies as st

from neflow.config.settings import resolve
from neflow.config.validation import ConfigError
from neflow.errors import NeflowError
from neflow.recapture.formulas import VARIABLES, parse


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        (1, {()}),
        ("~ .", {()}),
        ("~time", {(), ("year",)}),
        ("age * SEX", {(), ("age",), ("sex",), ("age", "sex")}),
        ("(age + sex):year", {(), ("age", "year"), ("sex", "year")}),
        ("age*sex - age:sex", {(), ("age",), ("sex",)}),
        ("~-1 + stratum:tostratum", {("state", "to")}),
    ],
)
def test_terms(text, terms):
    assert set(parse("psi", text).terms) == terms


@pytest.mark.parametrize(
    "text",
    ["print(1)", "year(sex)", "(year)(sex)", "{year}", "`year`", "C(year)", "year.real", "2"]
    + ["", "0", "age +", "(age", "age)", "age sex", "y ~ age", "to", "Time", "age+" * 40 + "age"],
)
def test_anything_but_names_and_operators_is_refused(text):
    with pytest.raises(NeflowError, match="phi formula"):
        parse("phi", text)


@given(st.lists(st.sampled_from(["age", "sex", "0", "1"])), st.data())
def test_any_chain_parses_or_is_refused_in_words(names, data):
    text = "year" + "".join(data.draw(st.sampled_from("+-*:/")) + name for name in names)
    try:
        assert parse("phi", text).variables <= set(VARIABLES["phi"])
    except NeflowError as error:
        assert "phi formula" in str(error)


def test_the_config_check_names_every_fault():
    options = {"phi": ["yaer", "period"], "p": [1] * 40, "headline": True}
    with pytest.raises(ConfigError) as caught:
        resolve({"recapture": options})
    for words in ("'yaer'", "`periods`", "80 models", "recapture.enabled"):
        assert words in str(caught.value)
