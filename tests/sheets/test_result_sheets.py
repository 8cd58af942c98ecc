import openpyxl
import pandas as pd
import pytest

import mortaff
from mortaff.results.analyses.explain import explain
from mortaff.sheets.pages.explanation import explanation_sheet
from mortaff.sheets.result_sheets import result_sheets
from mortaff.sheets.xlsx import save_sheets
from tests import worked_case
from tests.random_studies import one_household

EVERYTHING = {
    "margins_of_error": True,
    "bootstrap_replicates": 20,
    "what_if": True,
    "subsidy_budget": 3e8,
    "breakdown_by": "size",
}


def sheets_of(results):
    return [
        *result_sheets(results),
        explanation_sheet(explain(results.market, results.study.households.id[0]), results),
    ]


def figures(sheets):
    return {
        (sheet.name, row.key, column.key): cell.content
        for sheet in sheets
        for row in sheet.rows
        for column, cell in zip(sheet.columns, row.cells, strict=False)
        if isinstance(cell.content, int | float)
    }


@pytest.fixture(scope="module")
def results():
    return mortaff.run(**worked_case.inputs(**EVERYTHING))


def test_every_worked_value_stands_on_its_topic_sheet_under_its_product(results):
    shown = {
        key[1:]: value
        for key, value in figures(result_sheets(results)).items()
        if key[0] in ("Loans", "Affordability", "Subsidy", "Distribution", "Transitions")
    }
    for row in worked_case.table("expected").query("method == 'published'").dropna().itertuples():
        key = f"{row.case}/{row.indicator}", f"product/{row.product}"
        if row.indicator.startswith("move_"):
            _, before, after = row.indicator.split("_")
            key = f"{row.case}/product/{row.product}/{before}", after
        assert shown[key] == pytest.approx(row.value, rel=1e-8, abs=1e-9)


def test_keys_are_unique_and_name_the_same_figure_when_a_product_goes(results):
    for sheet in sheets_of(results):
        assert len({row.key for row in sheet.rows}) == len(sheet.rows), sheet.name
    inputs = worked_case.inputs(**EVERYTHING)
    del inputs["products"][1]
    assert figures(sheets_of(mortaff.run(**inputs))).items() <= figures(sheets_of(results)).items()


def test_the_saved_workbook_has_the_figures_and_charts_of_just_these_products(results, tmp_path):
    save_sheets(result_sheets(results), tmp_path / "results.xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    saved = pd.read_excel(tmp_path / "results.xlsx", "Indicators", header=3, engine="calamine")
    pd.testing.assert_frame_equal(saved[results.indicators.columns], results.indicators)
    series = book["Subsidy"]._charts[0].series[0]
    assert series.cat.strRef.f == "Subsidy!$B$4:$C$4"
    assert [cell.value for cell in book["Subsidy"][4]] == ["Product", "Grant", "Rate cut"]
    assert all(
        book[name]._charts
        for name in ("Summary", "Loans", "Affordability", "Distribution", "What if", "Designer")
    )


@pytest.mark.parametrize("name", ["=1+1", "Loans!A1", "<r>a&b</r>", "bell\x07", "https://example.org", "007"])
def test_a_products_name_stays_text(name, tmp_path):
    save_sheets(
        sheets_of(one_household({"income": 1000}, {"name": name, "grant_amount": 9000})),
        tmp_path / "results.xlsx",
    )
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert book["Loans"]["B4"].value.replace("_x0007_", "\x07") == name
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert book["Distribution"]._charts[0].series[0].tx.strRef is None


def test_a_name_that_looks_like_markup_keeps_the_font_of_its_cell(tmp_path):
    results = one_household({"income": 1000}, {"name": "<r>a&b</r>"})
    save_sheets(result_sheets(results), tmp_path / "results.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "results.xlsx", rich_text=True)["Loans"]["B4"]
    fonts = {(run.font.b, run.font.color.rgb) for run in cell.value if not isinstance(run, str)}
    assert fonts == {(True, cell.font.color.rgb)}


def test_without_a_subsidy_its_sheets_are_left_out():
    names = [sheet.name for sheet in result_sheets(one_household({"income": 0}, {}))]
    assert names == [
        "Summary",
        "Loans",
        "Affordability",
        "Barriers",
        "Distribution",
        "Indicators",
        "Terms",
        "Checks",
    ]
