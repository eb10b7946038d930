"""Numbers, codes and names as a reader sees them."""

import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import font_manager

from neflow.demography.classes import Structure
from neflow.drawing import lettering, style
from neflow.drawing.rendering import finish
from neflow.names import slug
from neflow.reporting.cells import cell, number, with_limits
from neflow.terms import in_words

INF = float("inf")


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ((0.5713, 0.4921, 0.6338), ["0.57", "0.49", "0.63"]),
        ((0.96587, 0.9583, 0.9731), ["0.966", "0.958", "0.973"]),
        ((12.23, 8.61, 16.7), ["12", "8.6", "17"]),
        ((342.7, 211.2, 563.9), ["340", "210", "560"]),
        ((0.0013, -0.21, 0.19), ["0.00", "-0.21", "0.19"]),
        ((0.42, 1e-30, 0.9), ["0.42", "<0.001", "0.90"]),
        ((1234.5, 87.2, INF), ["1200", "87", "∞"]),
        ((32.2, 0, 32106), ["32", "0", "32,000"]),
        ((2.0, 2.0, 2.0), ["2", "2", "2"]),
    ],
)
def test_digits_follow_the_interval(values, texts):
    assert with_limits(*values) == texts


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e6), st.floats(0, 1))
def test_rounding_moves_no_value_by_over_a_tenth_of_its_interval(low, width, share):
    values = low + share * width, low, low + width
    for value, text in zip(values, with_limits(*values), strict=True):
        assert float(text.lstrip("<").replace(",", "")) == pytest.approx(value, abs=width / 9.9)


def test_values_without_an_interval():
    assert list(map(number, [3.17e-222, 0.12345, 2019, 123.45])) == [
        "<0.001",
        "0.123",
        "2019",
        "123",
    ]


def test_codes_become_words_but_the_users_text_stays():
    names = Structure(10, 2, female_ties=((3, 9),), first_age=0.5).names
    assert in_words("f3-9", names) == "females aged 2.5 to 8.5"
    assert in_words("sigma2_m2", names) == "variance of males aged 1.5+"
    assert cell({"class": "f1"}, "class", names).text == "females aged 0.5"
    assert cell({"scenario": "f1"}, "scenario", names).text == "f1"


@pytest.mark.parametrize(
    ("fonts", "shown"), [([], ["Ø no", "XiongMao"]), (["STIXGeneral"], ["Ø の", "XiongMao"])]
)
def test_letters_come_from_another_font_or_else_become_latin(monkeypatch, fonts, shown):
    """Matplotlib's own STIX font has one Japanese letter, and no Chinese ones."""
    monkeypatch.setattr(lettering, "_installed", lambda: fonts)
    figure, (axes,) = style.panels()
    axes.set_yticks([0, 1], ["Ø の", "熊猫"])
    with warnings.catch_warnings(action="error", category=UserWarning):
        finish(figure, "熊猫", "simulated")
    assert [label.get_text() for label in axes.get_yticklabels()] == shown
    assert figure.texts[0].get_text() == "XiongMao"


def test_fonts_without_a_regular_weight_are_used_without_complaint(monkeypatch, caplog):
    file = str(font_manager.findfont("STIXGeneral"))
    light = font_manager.FontEntry(fname=file, name="Light", weight=200, size="scalable")
    fonts = font_manager.fontManager
    monkeypatch.setattr(fonts, "ttflist", [*fonts.ttflist, light])
    monkeypatch.setattr(lettering, "_installed", lambda: ["Light"])
    figure, _ = style.panels()
    finish(figure, "の", "simulated")
    assert figure.texts[0].get_text() == "の"
    assert not caplog.messages


def test_names_that_are_alike_in_latin_letters_are_told_apart(monkeypatch):
    monkeypatch.setattr(lettering, "_installed", list)
    figure, (axes,) = style.panels()
    axes.set_yticks([0, 1, 2], ["山西", "陕西 (simulated)", "山东"])
    finish(figure, "China", "simulated")
    shown = [f"ShanXi {slug('山西')[-6:]}", f"ShanXi {slug('陕西')[-6:]} (simulated)"]
    assert [label.get_text() for label in axes.get_yticklabels()] == [*shown, "ShanDong"]


def test_long_names_keep_the_ends_that_tell_them_apart():
    names = [style.shorten(f"Hardangervidda National Park {end}", 20) for end in ("North", "South")]
    assert names == ["Hardangervidd… North", "Hardangervidd… South"]
