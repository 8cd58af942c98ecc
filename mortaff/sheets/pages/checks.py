"""The Checks sheet: what was read, used and left out."""

from mortaff.results.results import Results
from mortaff.results.survey_totals import survey_totals
from mortaff.sentences import Sentence
from mortaff.sheets.grid import subtitle
from mortaff.sheets.layout import Cell, Column, Sheet, Style
from mortaff.sheets.number_formats import number_format
from mortaff.sheets.words import Say
from mortaff.study.checks import Checks
from mortaff.study.declarations import Unit
from mortaff.wording.assumed import assumed_answers
from mortaff.wording.doubts import cautions_for_analyst, for_analyst
from mortaff.wording.numbers import Numbers
from mortaff.wording.prices import price_basis

_COLUMNS = (Column("what", 44, "left"), Column("amount", 16), Column("share", 16), Column("from", 60, "left"))
_ACCOUNTS = {
    "Outside the population, by keep_rows": Sentence(
        "Outside the population, by {setting}", setting="keep_rows"
    ),
    # Translators: households that were read from the survey.
    "Read": Sentence("Read"),
    # Translators: households that the results use.
    "Used": Sentence("Used"),
}


def checks_sheet(results: Results) -> Sheet:
    market, study, checks = results.market, results.study, results.study.checks
    say = Numbers(study.settings).say
    sheet = Sheet("Checks", _COLUMNS)
    sheet.heading(say(Sentence("What was read, used and left out")), subtitle(market.settings))
    for number, warning in enumerate(cautions_for_analyst(results.weighed_doubts, study)):
        sheet.text(f"warning/{number}", warning, Style.WARNING)
    _households(sheet, checks, say)

    _header(
        sheet, "totals", say(Sentence("Totals, to compare with published ones")), say(Sentence("Weighted"))
    )
    for total in survey_totals(market):
        sheet.add(
            f"total/{total.name}",
            [Cell(say(Sentence(total.label))), _number(total.value, total.unit), Cell(), Cell()],
        )

    # Translators: headers over the data tables that were read, and their numbers of rows.
    _header(sheet, "sources", say(Sentence("Table")), say(Sentence("Rows")), "", say(Sentence("Read from")))
    for source in checks.sources:
        sheet.add(
            f"source/{source.table}/{source.origin}",
            [Cell(source.table), _number(source.rows), Cell(), Cell(source.described)],
        )

    _header(
        sheet,
        "columns",
        say(Sentence("Field")),
        say(Sentence("Blank or missing")),
        "",
        say(Sentence("Column or formula")),
    )
    for use in checks.columns:
        origin = (
            f"{use.origin} (blanks: {use.blanks_become})" if use.blanks and use.blanks_become else use.origin
        )
        sheet.add(
            f"column/{use.table}/{use.field}",
            [Cell(f"{use.table}: {use.field}"), _number(use.blanks), Cell(), Cell(origin)],
        )

    sheet.section("notes", say(Sentence("Notes")))
    confirmed = (for_analyst(each, study) for each in results.weighed_doubts if each.confirmed)
    said = map(Numbers(study.settings, english=True).say, [*confirmed, *assumed_answers(study)])
    for number, note in enumerate([price_basis(market), *checks.notes, *said]):
        sheet.text(f"note/{number}", note)
    return sheet


def _households(sheet: Sheet, checks: Checks, say: Say) -> None:
    _header(
        sheet,
        "households",
        say(Sentence("Households")),
        say(Sentence("Rows")),
        say(Sentence("Share of weight")),
    )
    said = {
        f"Left out: {each.reason}": Sentence("Left out: {reason}", reason=each.for_reader)
        for each in checks.left_out
    }
    for label, rows, share in checks.accounts:
        cells = [
            Cell(say(said.get(label) or _ACCOUNTS[label])),
            _number(rows),
            _number(share, Unit.SHARE),
            Cell(),
        ]
        sheet.add(f"households/{label}", cells)


def _header(sheet: Sheet, key: str, first: str, amount: str, share: str = "", origin: str = "") -> None:
    sheet.add(f"{key}/gap")
    sheet.header(key, [first, amount, share, origin])


def _number(value: float, unit: Unit = Unit.COUNT) -> Cell:
    return Cell(value, number_format=number_format(unit))
