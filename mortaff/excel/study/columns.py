"""The Columns sheet."""

from collections.abc import Sequence
from typing import Any

from mortaff.cells import cell_address
from mortaff.excel.study.page import HEADER_ROW, HELP, INPUT, Page
from mortaff.excel.study.prompts import TEXT_FORMAT, field_help, prompt, suggestions
from mortaff.reading.columns.sheet import EXTRA, HEADINGS, UNCONFIRMED
from mortaff.reading.proposals.proposal import ColumnRow
from mortaff.sheets.layout import Cell, Style
from mortaff.study.fields import FIELDS

_SPARE, _SPARE_ROWS = ColumnRow("", "", table=""), 5
_SPARE_HELP = (
    "Spare rows: for the id of an extra file, where its column differs, or for a name of your own that "
    "Settings uses under Break down by or Value dwellings on."
)
_PROMPTS = (
    prompt("Table", f"The table that holds the columns. For an extra file, {EXTRA} or the file's name.")
    | suggestions([*FIELDS, EXTRA]),
    prompt("Field", "A field of the table, or a name of your own for a breakdown or the regression."),
    prompt(
        "From",
        "A column, or a formula with no leading =: INCOME / 12, TEN in (1, 2), ifblank([Car loan], 0). A "
        "name with spaces goes in [ ]. Also if, min, max, ^, lookup, between, pv, and over members sum, "
        "count, first. A two-part id: area, number.",
    ),
    prompt("Missing", "Codes that mean no answer in the columns used, such as 99999997, 99999998."),
)


def columns_sheet(book: Any, given: Sequence[ColumnRow]) -> Page:
    page = Page(book, "Columns", [11, 20, 34, 13, 74], landscape=True)
    page.heading(
        "Columns",
        "Which column of your data is which. Leave From blank if a column is already headed as the field, or "
        f"if you have none. An orange cell is a guess: check it, then delete its {UNCONFIRMED} mark.",
    )
    page.header(HEADER_ROW, [*map(str.title, HEADINGS), "Help"])
    typed = page.look(**INPUT, num_format=TEXT_FORMAT)
    rows = _every_field(given)
    for row, line in enumerate(rows, HEADER_ROW + 1):
        for column, text in enumerate([line.table, line.field]):
            page.put(row, column, text, page.look(num_format=TEXT_FORMAT) if text else typed)
        page.put(row, 2, line.source, typed)
        page.put(row, 3, line.missing, typed)
        page.put(row, 4, line.help, page.look(**HELP, indent=1))
        page.fit(
            row, Cell(), Cell(line.field), Cell(line.source), Cell(line.missing), Cell(line.help, Style.NOTE)
        )
    first, last = HEADER_ROW + 1, HEADER_ROW + len(rows)
    for column, rule in enumerate(_PROMPTS):
        page.rule(first, column, rule, to=(last, column))
    page.highlight(first, 2, f'=LEFT({cell_address(first, 2)},1)="{UNCONFIRMED}"', to=(last, 2))
    return page


def _every_field(given: Sequence[ColumnRow]) -> list[ColumnRow]:
    """A row for each field, under its label, then the other rows given, then spare ones."""
    others = {(line.table, line.field): line for line in given}
    rows = []
    for table, fields in FIELDS.items():
        for name, declared in fields.items():
            line = others.pop((table, name), ColumnRow(name, ""))
            advice = line.help or field_help(declared)
            rows.append(ColumnRow(declared.label, line.source, advice, line.missing, table))
    return [*rows, *others.values(), ColumnRow("", "", _SPARE_HELP, table=""), *[_SPARE] * _SPARE_ROWS]
