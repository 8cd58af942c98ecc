"""The result sheets in a made-up language: no English is left, and no key or figure moves."""

from dataclasses import replace
from zipfile import ZipFile

import pytest

import mortaff
from mortaff.excel.live.drawing.freshness import status_formula
from mortaff.excel.live.drawing.record import Drawn
from mortaff.results.analyses.explain import explain
from mortaff.results.analyses.valuation import value_dwellings
from mortaff.results.indicators.catalogue import INDICATORS
from mortaff.sheets.language import in_language
from mortaff.sheets.layout import Area, Cell, Chart, Column, Row, Series, Sheet, Style
from mortaff.sheets.pages.explanation import explanation_sheet
from mortaff.sheets.pages.valuation import valuation_sheet
from mortaff.sheets.result_sheets import result_sheets
from mortaff.sheets.xlsx import save_sheets
from mortaff.study.settings import CASE_LABELS, Settings
from mortaff.wording.numbers import Numbers
from tests import worked_case
from tests.made_up_language import altered, english_in
from tests.made_up_sales import made_up_sales, study_of
from tests.sheets.test_result_sheets import EVERYTHING, figures

ANALYSES = EVERYTHING | {
    "outlook_years": 3,
    "purchase_rate": 0.05,
    "supply_elasticity": 1,
    "what_if_rows": "interest_rate",
    "what_if_row_values": (0.05, 0.1),
    "what_if_columns": "max_ltv",
    "what_if_column_values": (0.7, 0.9),
    "made_up_data": True,
    "income_change": 0.02,
    "currency": "EUR",
}


def without_savings(**changes):
    inputs = worked_case.inputs(**changes)
    return inputs | {"households": inputs["households"].drop(columns="savings")}


STUDIES = {
    "every analysis": lambda **changes: worked_case.inputs(**ANALYSES, **changes),
    "no savings": lambda **changes: without_savings(**ANALYSES, **changes),
    "programmes": worked_case.programmes,
}


def sheets_of(results):
    ids = results.study.households.id[:17]
    return [*result_sheets(results), *(explanation_sheet(explain(results.market, id), results) for id in ids)]


def for_the_reader(sheet):
    """Without the analyst's words: reasons for refusing, the body of Checks, and the look-up headers."""
    if sheet.name == "Checks":
        kept = ("title", "subtitle", "total/", "households/")
        rows = [
            row
            for row in sheet.rows
            if row.key.startswith(kept)
            or any(cell.style in (Style.HEADER, Style.SECTION) for cell in row.cells)
        ]
    else:
        left = ("refusal", "header") if sheet.name == "Indicators" else ("refusal",)
        rows = [row for row in sheet.rows if row.key not in left]
    return replace(sheet, rows=rows)


def own_words(results, inputs):
    """What the user typed, and public names."""
    typed = [value for each in (results.settings, *results.products) for value in each.model_dump().values()]
    texts = [str(value) for value in typed if isinstance(value, str | tuple)]
    tables = [inputs[name].to_csv(header=False) for name in ("households", "schedules") if name in inputs]
    return [*texts, *tables, *INDICATORS, *CASE_LABELS]


@pytest.mark.parametrize("study", STUDIES)
def test_the_words_are_translated_and_the_keys_and_figures_stay(study, made_up_language):
    inputs = STUDIES[study](language=made_up_language)
    results = mortaff.run(**inputs)
    sheets, english = sheets_of(results), sheets_of(mortaff.run(**STUDIES[study]()))
    left = english_in(list(map(for_the_reader, sheets)), own_words(results, inputs))
    assert not left, "\n".join(f"{words}: {text}" for text, words in left.items())
    assert figures(sheets) == figures(english)

    def keys(sheets):
        return [
            (each.name, [row.key for row in each.rows if row.key != "setting/language"], each.columns)
            for each in sheets
        ]

    assert keys(sheets) == keys(english)


def test_links_lead_to_english_tabs_and_the_steps_of_explain_stay_english(made_up_language):
    results = mortaff.run(**worked_case.inputs(language=made_up_language))
    summary, *others = result_sheets(results)
    links = {cell.link: cell.value for row in summary.rows for cell in row.cells if cell.link}
    assert links == {sheet.name: altered(sheet.name) for sheet in others}
    id = results.study.households.id[0]
    assert mortaff.explain(results, id).equals(mortaff.explain(mortaff.run(**worked_case.inputs()), id))


@pytest.mark.parametrize("form", ["linear", "log_log"])
def test_the_valuation_is_translated(form, made_up_language):
    sales, on = made_up_sales(400), ["area", "town"]
    study = study_of(sales[on].head(3), sales, on, hedonic_form=form, language=made_up_language)
    study, valuation = value_dwellings(study)
    assert not english_in(valuation_sheet(valuation, study), [*on, *sales.town, "R"])


def test_the_status_line_is_translated_but_for_the_button(made_up_language):
    formula = status_formula([Drawn(1, "recalculate")], say=Numbers(Settings(language=made_up_language)).say)
    said = altered("Results are older than the inputs. Press {button}.").format(button="Recalculate")
    assert f'"{said}"' in formula


def sheets_in(language, **changes):
    results = mortaff.run(**worked_case.inputs(**ANALYSES | changes, language=language))
    return {sheet.name: {row.key: row for row in sheet.rows} for sheet in result_sheets(results)}


def test_a_figure_within_text_has_the_separators_of_the_language():
    sheets = sheets_in("pt", supply_elasticity=1.25, yearly_budget=40_000, what_if_column_values=(0.725, 0.9))
    names = ("supply_elasticity", "yearly_budget", "what_if_column_values")
    lines = [sheets["Terms"][f"setting/{name}"].cells[0].value for name in names]
    assert [line.split(": ")[-1] for line in lines] == ["1,25", "40.000", "0,725; 0,9"]
    assert sheets["What if two-way"]["charts"].charts[0].series[0].name.startswith("72,5%")


def test_the_terms_and_headers_of_neighbouring_columns_do_not_run_together():
    sheets = sheets_in("fr")
    header = next(
        row for row in sheets["What if"].values() if row.cells and row.cells[0].style is Style.HEADER
    )
    assert max(len(line) for cell in header.cells[1:] for line in cell.value.split("\n")) < 20
    terms = sheets["Summary"]["overview/terms"].cells[1:]
    # About 30 small letters fill a column.
    assert max(len(line) for cell in terms for line in cell.value.split("\n")) <= 25


def test_arabic_keeps_indents_and_signs_in_front_and_a_charts_marks(tmp_path):
    columns = [Column("label", 40, "left"), Column("figure")]
    area = Area(0, 1, 0, 1)
    chart = Chart("حسب «السعر»", "column", [Series("عند \u200e20%\u200f", area, area)], '0,," m"')
    cells = [Cell("  هامش الخطأ"), Cell(3e6, number_format='+0,," m";-0,," m"')]
    sheet = Sheet("Margins", columns, [Row("margin", cells), Row("charts", charts=[chart])])
    sheet = in_language(sheet, Numbers(Settings(language="ar")))
    label, figure = sheet.rows[0].cells
    assert label.value == "\u200f\u00a0\u00a0هامش الخطأ"
    assert figure.number_format == '"\u200f\u200e"+0,," مليون";"\u200f\u200e"-0,," مليون"'
    assert sheet.rows[1].charts[0].y_format.startswith('"\u200f"0')
    save_sheets([sheet], tmp_path / "sheets.xlsx")
    with ZipFile(tmp_path / "sheets.xlsx") as parts:
        drawn = parts.read("xl/charts/chart1.xml").decode()
    assert "«السعر»\u200f" in drawn
    assert "\u200e20%\u200e \u200fعند" in drawn
