from datetime import date

import openpyxl

from mortaff.cli.findings import say_findings
from mortaff.sentences import Remark, Sentence
from mortaff.sheets.language import in_language
from mortaff.sheets.layout import Cell, Column, Sheet
from mortaff.sheets.number_formats import scaled_format
from mortaff.sheets.result_sheets import result_sheets
from mortaff.sheets.xlsx import save_sheets
from mortaff.study.settings import Settings
from mortaff.study.topics import topic_of
from mortaff.wording.numbers import Numbers
from tests.made_up_language import english_in
from tests.own_catalogues import ARABIC, install
from tests.report.briefs import loan, run


def test_the_made_up_language_reaches_all_that_numbers_writes(made_up_language):
    numbers = Numbers(Settings(language=made_up_language, currency="EUR"))
    sheet = Sheet("Cost", [Column("cost")])
    sheet.add("total", [Cell(2e9, number_format=scaled_format(2e9))])
    texts = [
        numbers.say(topic_of("savings")),
        numbers.money(2e9),
        numbers.count_in_words(2e6),
        numbers.date(date(2026, 1, 2)),
        numbers.listed(["1", "2"]),
        numbers.currency_name,
    ]
    assert english_in([texts, in_language(sheet, numbers)], own=["EUR"]) == {}
    assert english_in([sheet, numbers.say(Sentence("Never extracted"))]) == {
        " bn": ["bn"],
        "Never extracted": ["Never", "extracted"],
    }


def test_a_remark_to_the_analyst_stays_english_with_all_that_it_holds(made_up_language):
    remark = Remark("No answer on {topic}: {lost:money}.", topic=topic_of("savings"), lost=2.5e9)
    assert Numbers(Settings(language=made_up_language)).say(remark) == "No answer on savings: 2.5\u00a0bn."


def test_an_arabic_sheet_and_its_charts_run_right_to_left_in_a_new_file(tmp_path, monkeypatch):
    install(monkeypatch, tmp_path, "ar", ARABIC + '\nmsgid "Loan volume"\nmsgstr "=1+1"')
    save_sheets(result_sheets(run(language="ar", population=1e6)), tmp_path / "results.xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert all(sheet.sheet_view.rightToLeft for sheet in book)
    assert {chart.x_axis.scaling.orientation for sheet in book for chart in sheet._charts} == {"maxMin"}
    assert any("مليار" in cell.number_format for cell in cells)
    orders = {(cell.value, cell.alignment.readingOrder) for cell in cells}
    assert ("Loan", 0) in orders
    assert {cell.alignment.readingOrder for cell in cells if "مليار" in cell.number_format} == {2}
    assert not any(cell.data_type == "f" for cell in cells)


def test_the_terminal_stays_english(made_up_language, capsys):
    printed = []
    for language in ("en", made_up_language):
        say_findings(run(loan(), loan("Grant", grant_amount=10_000), language=language))
        printed.append(capsys.readouterr().out)
    assert printed[0] == printed[1]
