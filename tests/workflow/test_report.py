"""A whole run with awkward names and one failure, and its report in a real browser."""

import json
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace

import openpyxl
import pandas as pd
import pypdfium2
import pytest
from field_files import simulated_records, write
from studies import QUICK, Study

from neflow.io.files import checksum
from neflow.jobs.store import load
from neflow.reporting.collection import Collection
from neflow.reporting.page import report, sentence

NAMES = ["=1+1", "<script>document.title='run'</script>", "../x", "a$b_c$", "Kvarøy 大熊猫 {x}"]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("report") / "Vår studie ø")
    frames = [simulated_records(seed, population=name) for seed, name in enumerate(NAMES)]
    frames.append(simulated_records(population="Hens only").query("sex == 'F'"))
    write(study.records / "all {birds}.csv", pd.concat(frames).assign(provenance="simulated"))
    off = {name: {"enabled": False} for name in ("decisions", "life_table", "repeatability")}
    scenario = {"scenarios": {"=2+2 $a_b$": [{"rate": "recruits", "multiply": 1.1}]}}
    on = {name: {"enabled": True} for name in off}
    on = {"a$b_c$": on | {"decisions": on["decisions"] | scenario}}
    study.configure(defaults=QUICK | off, populations=on)
    study.run()
    return study


@pytest.fixture(scope="module")
def browser():
    found = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if not found:
        pytest.skip("no Chromium or Chrome is on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


def opened(browser, path, width):
    page = browser.new_context(viewport={"width": width, "height": 800}, offline=True).new_page()
    page.faults = []
    page.on("pageerror", lambda error: page.faults.append(error))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or page.faults.append(r.url))
    page.goto(path.as_uri())
    return page


def test_the_failure_is_listed_at_the_end_and_costs_no_other_population(study):
    assert "NOT DONE, Hens only: There are no usable records of males" in study.log[-1500:]
    assert len(study.table("populations")) == len(NAMES)
    assert study.table("notices").query("level == 'error'")["population"].tolist() == ["hens_only"]
    assert set(study.table("sobol")["scope"]) == {"population", "study"}


def test_names_stay_text_in_tables_workbook_and_paths(study):
    assert sorted(study.table("populations")["name"].str.removeprefix("'")) == sorted(NAMES)
    assert b",=1+1," not in study.tables()["populations.csv"]
    book = openpyxl.load_workbook(study.folder / "results/tables.xlsx")
    assert {cell.value for cell in book["populations"]["B"][1:]} == set(NAMES)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    filled = {name for name, data in study.tables().items() if data.count(b"\n") > 1}
    assert {f"{name}.csv" for name in book.sheetnames[1:]} == filled | {"left_out.csv"}
    assert all(meaning.value for meaning in book["dictionary"]["D"])
    figures = [path.name for path in (study.folder / "results/figures").glob("[!.]*")]
    assert all(re.fullmatch(r"[a-z0-9_.]+-[a-z0-9_]+\.(png|pdf)", name) for name in figures)
    assert {"x-demography.png", "x-sobol.pdf", "overview-ne_over_n.pdf"} <= set(figures)


def test_simulated_data_are_labelled_in_every_table_of_results(study):
    for name in {file[:-4] for file in study.tables()} - {"files", "left_out"}:
        assert study.table(name).empty or set(study.table(name)["provenance"].dropna()) == {
            "simulated"
        }, name


def test_the_run_is_recorded(study):
    record = json.loads((study.folder / "results/run.json").read_text(encoding="utf-8"))
    name = "data/records/all {birds}.csv"
    assert record["inputs_sha256"][name] == checksum(study.folder / name)
    assert record["settings"]["x"]["bootstrap"]["replicates"] == 200 and record["seeds"]["x"] == 1
    assert record["versions"]["pandas"] == pd.__version__


def test_snakemakes_own_report_has_captions(study):
    study.run("--report", "snakemake.html")
    page = (study.folder / "snakemake.html").read_text(encoding="utf-8")
    assert "x-demography.png" in page and "provenance is stamped" in page


@pytest.mark.parametrize("width", [1280, 375])
def test_the_page(study, browser, width):
    page = opened(browser, study.folder / "results/report.html", width)
    assert "Not done, Hens only" in page.inner_text("#failures") and page.title() != "run"
    names = page.locator("#glance-table a").all_inner_texts()
    assert sorted(name.replace("DaXiongMao", "大熊猫") for name in names) == sorted(
        [*NAMES, "Hens only"]
    )
    assert "200 bootstrap replicates" in page.text_content("#methods")
    targets = (
        "links => links.map(a => document.querySelectorAll(`[id='${a.hash.slice(1)}']`).length)"
    )
    assert set(page.eval_on_selector_all("a", targets)) == {1}

    def ratios():
        return page.eval_on_selector_all(
            "#glance-table td[data-order]", "c => c.map(x => +x.dataset.order)"
        )

    for descending in (False, True):
        page.locator("#glance-table th").nth(1).click()
        assert ratios() == sorted(ratios(), reverse=descending)
    page.locator("#glance-table a", has_text="../x").click()
    image = page.locator("#at-x img").first
    assert image.is_visible() and image.evaluate("i => i.decode().then(() => i.naturalWidth)") > 500
    page.eval_on_selector_all("details", "all => all.forEach(d => d.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert not page.faults


def test_the_first_screen_has_the_figure_and_every_answer(study, browser):
    page = opened(browser, study.folder / "results/report.html", 1280)
    for part in ("#glance img", "#glance-table"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] < 800
    rows = study.table("populations").set_index("name")
    for name, _, verdict, advice in (
        row.locator("td").all_inner_texts() for row in page.locator("#glance-table tbody tr").all()
    ):
        if (name := name.removesuffix(" simulated")) in rows.index:
            assert verdict.lower().startswith(rows.loc[name, "verdict"])
            assert advice[:10] == rows.loc[name, "verdict_advice"].replace("`", "")[:10]
    assert page.locator("h2").first.inner_text() == "What the last season changed"


def test_the_page_has_words_for_codes_and_says_a_shared_caveat_once(study, browser):
    page = opened(browser, study.folder / "results/report.html", 1280)
    page.eval_on_selector_all("details", "all => all.forEach(d => d.open = true)")
    text = page.inner_text("main")
    assert "males aged 2+" in text
    assert not re.findall(r"\b\w*[fm]\d\b|engen2010|stubberud2017|trask2017|convention", text)
    assert len(study.table("conventions")) == 3 * len(NAMES)
    notices = study.table("notices").query("level in ('warning', 'note') and code != 'verdict'")
    counts = notices["message"].value_counts()
    shared = [message for message in counts.index[counts > 1] if re.search(r"\. [A-Z]", message)]
    assert shared and all(text.count(sentence(each).striptags()) == 1 for each in shared)


def test_each_population_prints_on_a_page_of_its_own(study, browser):
    def printed():
        pdf = pypdfium2.PdfDocument(page.pdf(format="A4"))
        return [each.get_textpage().get_text_range() for each in pdf]

    page = opened(browser, study.folder / "results/report.html", 1280)
    pages = printed()
    assert "What to do next" in pages[0] and "Glossary" not in "".join(pages)
    assert [text.count(", and Ne/N is") for text in pages[-6:]].count(1) == len(NAMES)
    assert all("simulated" in text for text in pages[-6:])
    page.evaluate("window.print = () => {}; 0")
    page.locator("#glance-table a", has_text="a$b_c$").click()
    page.locator("#at-a_b_c button.print").click()
    (text,) = printed()
    assert text.startswith("a$b_c$") and "Where it is heading" in text


def test_a_name_in_another_script_is_no_row_of_boxes(study):
    for path in study.folder.glob("results/figures/[ko]*.pdf"):
        text = pypdfium2.PdfDocument(path)[0].get_textpage().get_text_range()
        assert b"LastResort" not in path.read_bytes()
        assert "大熊猫" in text or "DaXiongMao" in text


def test_the_page_spells_out_only_the_letters_that_no_font_has(study, browser):
    if not shutil.which("fc-list"):
        pytest.skip("fontconfig is needed to list the fonts")
    fonts = subprocess.run(["fc-list", f":charset={ord('熊'):x}"], capture_output=True, check=True)
    page = opened(browser, study.folder / "results/report.html", 1280)
    shown, other = ("大熊猫", "DaXiongMao") if fonts.stdout else ("DaXiongMao", "大熊猫")
    assert f"Kvarøy {shown}" in page.inner_text("#glance-table")
    assert other not in page.text_content("main")
    assert page.is_visible("#spelt") == (not fonts.stdout)


def test_panels_on_their_own(study, tmp_path):
    study = study.copy(tmp_path / "copy")
    study.run("results/panels/x-corrections.zip", "--config", "panels=true")
    with zipfile.ZipFile(study.folder / "results/panels/x-corrections.zip") as archive:
        assert len(archive.namelist()) == 4
        page = pypdfium2.PdfDocument(archive.read("x-corrections-2-ne.pdf"))[0]
    text = page.get_textpage().get_text_range()
    assert "SIMULATED" in text and "As recorded" in text and "Ne/N" not in text


def write_report_of(study, names, path):
    """A report in which one of the study's populations stands under each of the names."""
    collection = load(study.folder / "results/work/jobs/collect_results.pickle", Collection)
    subject = next(each for each in collection.populations if each.stem == "a_b_c")
    collection.populations = [
        replace(subject, stem=f"p{i}", title=name) for i, name in enumerate(names)
    ]
    record = json.loads((study.folder / "results/run.json").read_text(encoding="utf-8"))
    path.write_text(report(collection, record), encoding="utf-8")


def test_the_page_tells_apart_names_that_are_alike_in_latin_letters(study, browser, tmp_path):
    write_report_of(study, ["山西", "陕西"], tmp_path / "report.html")
    page = opened(browser, tmp_path / "report.html", 1280)
    assert len(set(page.locator("#glance-table a").all_inner_texts())) == 2 and not page.faults


def test_the_page_with_150_populations(study, browser, tmp_path):
    write_report_of(study, [f"Island {i}" for i in range(150)], tmp_path / "report.html")
    assert (tmp_path / "report.html").stat().st_size < 15e6
    (tmp_path / "figures").symlink_to(study.folder / "results/figures")
    page = opened(browser, tmp_path / "report.html", 375)
    page.fill("#find", "island 137")
    assert page.locator("#glance-table tbody tr:visible").count() == 1
    page.locator("#glance-table a:visible").click()
    assert page.locator("#at-p137 img").first.is_visible()
    page.locator("#at-p137-demography > summary").click()
    linked = page.locator("#at-p137-demography img").first
    assert linked.evaluate("i => i.decode().then(() => i.naturalWidth)") > 500 and not page.faults
