"""The Summary sheet: page one's findings, links to the other sheets, and the headline figures."""

from collections.abc import Sequence
from dataclasses import replace

from mortaff.results.results import Results
from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence, message
from mortaff.sheets.grid import (
    cautions,
    explain_income_test,
    figure_cell,
    grid_sheet,
    product_header,
    product_keys,
)
from mortaff.sheets.layout import Cell, Sheet, Style, with_gutter
from mortaff.sheets.number_formats import number_format, rounded_format, scaled_format
from mortaff.sheets.pages.topics import Figures, bracket_chart, gain_chart
from mortaff.sheets.words import THIN_NOTE, Say, about_the_data, label_and_value
from mortaff.study.declarations import Unit
from mortaff.wording.cases import case_label
from mortaff.wording.numbers import Numbers
from mortaff.wording.page_one.findings import findings
from mortaff.wording.page_one.overview import Measure, Overview
from mortaff.wording.sections.buying import counts_any_loan
from mortaff.wording.sections.method import NEEDS_EXACT
from mortaff.wording.sections.survey import data_credit

_MOST_LINKS_ACROSS = 5
# In letters. Longer terms would make a tall row of a narrow column.
_SHORT_TERMS = 100


def summary_sheet(results: Results, other_sheets: Sequence[str]) -> Sheet:
    settings, products, said = (
        results.settings,
        results.products,
        findings(results, most_products=len(results.products)),
    )
    numbers = Numbers(settings)
    say = numbers.say
    offers, terms = (said.overview.offers, said.overview.terms) if said.overview else ([], [])
    sheet = grid_sheet(
        "Summary",
        settings.title or say(Sentence("Who can afford a home")),
        [*product_keys(products), *("designed" for each in offers if each.is_designed)],
        settings,
        wordy=any(len(say(each)) > _SHORT_TERMS for each in terms),
    )
    credit = data_credit(results.study)
    # It names no method, which only the workbook explains.
    parts = about_the_data(settings, say(credit) if credit else "")
    sheet.rows[1] = replace(sheet.rows[1], cells=[Cell(" ".join(parts), Style.NOTE)])
    for number, (topic, texts) in enumerate(said.answer.items()):
        style = Style.WARNING if texts[0] in said.warnings else Style.TEXT if number else Style.STRONG
        text = " ".join(texts)
        sheet.text(
            f"finding/{number}", say(label_and_value(Sentence(topic), text)) if number else text, style
        )
    for number, warning in enumerate(said.further_warnings):
        sheet.text(f"warning/{number}", warning, Style.WARNING)
    if said.overview:
        _overview(sheet, said.overview, numbers)
    _links(sheet, other_sheets, say)
    for number, sentence in enumerate([*said.comparisons, " ".join(said.definitions), *said.assumptions]):
        sheet.text(f"assumption/{number}", sentence, Style.NOTE)
    if not results.study.has_both_methods:
        sheet.text("method", numbers.say(NEEDS_EXACT), Style.NOTE)
    cautions(sheet, results, "buyers")

    space = sheet.chart_space("charts")
    figures = Figures(results, products, sheet, 0, {})
    for case in results.study.cases_in_order:
        sheet.section(case, say(Sentence(case_label(results.study, case))))
        header = product_header(sheet, products, say, key=f"{case}/header", freeze=False)
        figures.header = figures.header or header
        for indicator in results.headline_indicators:
            cells = [
                figure_cell(results.figure(product, indicator.name, case), indicator) for product in products
            ]
            if indicator.unit is Unit.MONEY:
                cells = _scaled(cells)
            any_size = indicator.name == "loan_share" and counts_any_loan(products)
            label = say(Sentence(message("Can get a loan, however small") if any_size else indicator.label))
            row = sheet.add(f"{case}/{indicator.name}", [Cell(label), *cells])
            figures.rows.setdefault(indicator.name, row)
    sheet.add("notes/gap")
    explain_income_test(sheet, results)
    sheet.text("notes", say(THIN_NOTE), Style.NOTE)
    sheet.draw(space, bracket_chart(figures), *([gain_chart(figures)] if results.subsidised else []))
    return sheet


def _overview(sheet: Sheet, overview: Overview, numbers: Numbers) -> None:
    sheet.header("overview", list(map(numbers.say, [Sentence("Product"), *overview.names])), freeze=False)
    terms = (Cell(numbers.say(each), Style.SMALL) for each in overview.terms)
    sheet.add(
        "overview/terms", [Cell(numbers.say(Sentence("Terms"))), *map(with_gutter, terms, sheet.columns[1:])]
    )
    for period, measures in overview.by_period:
        if period:
            sheet.text(f"overview/over/{measures[0].key}", numbers.say(period), Style.SECTION)
        for measure in measures:
            _measure(sheet, measure, numbers)


def _measure(sheet: Sheet, measure: Measure, numbers: Numbers) -> None:
    if measure.is_blank:
        return
    cells = [
        _rounded(value, measure.unit, numbers, Style.THIN if thin else Style.BODY)
        for value, thin in zip(measure.values, measure.thin, strict=True)
    ]
    sheet.add(f"overview/{measure.key}", [Cell(numbers.say(measure.full_label)), *cells])


def _rounded(estimate: Estimate, unit: Unit, numbers: Numbers, style: Style) -> Cell:
    """As on page one. The tables below keep every digit."""
    if unit is Unit.SHARE:
        return Cell(estimate.value, style, "0%" if estimate.margin >= WHOLE_PER_CENT else number_format(unit))
    value = numbers.rounded_value(estimate)
    as_money = rounded_format(value, has_billions=numbers.has_billions)
    return Cell(value, style, as_money if unit is Unit.MONEY else number_format(unit))


def _scaled(cells: list[Cell]) -> list[Cell]:
    return [
        replace(cell, number_format=scaled_format(abs(cell.value))) if isinstance(cell.value, float) else cell
        for cell in cells
    ]


def _links(sheet: Sheet, names: Sequence[str], say: Say) -> None:
    across = min(len(sheet.columns), _MOST_LINKS_ACROSS)
    cells = [
        Cell(say(Sentence("The result sheets:")), Style.NOTE),
        *(Cell(say(Sentence(name)), Style.LINK, link=name) for name in names),
    ]
    sheet.add("links/before")
    for start in range(0, len(cells), across):
        sheet.add(f"links/{start}", cells[start : start + across])
    sheet.add("links/after")
