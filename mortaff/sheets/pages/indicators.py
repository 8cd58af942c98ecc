"""The Indicators sheet: every figure as one tidy table, for look-ups and pivot tables."""

from math import nan

from mortaff.results.indicators.catalogue import INDICATORS
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.grid import figure_cell, subtitle
from mortaff.sheets.layout import Cell, Column, Sheet, Style
from mortaff.sheets.number_formats import number_format
from mortaff.sheets.words import THIN_NOTE
from mortaff.wording.numbers import Numbers


def indicators_sheet(results: Results) -> Sheet:
    margins, say = results.margins, Numbers(results.settings).say
    texts = {"product": 24, "case": 15, "indicator": 32, "label": 56}
    columns = [*(Column(key, width, "left") for key, width in texts.items()), Column("value", 21)]
    sheet = Sheet("Indicators", [*columns, Column("standard_error", 19)] if margins else columns)
    note = " ".join(map(say, [Sentence("A blank has nothing to divide by."), THIN_NOTE]))
    sheet.heading(say(Sentence("Every indicator")), subtitle(results.settings, note))
    labels = {name: say(Sentence(each.label)) for name, each in INDICATORS.items()}
    # Look-ups name these headers, so they stay English.
    sheet.header("header", [column.key for column in sheet.columns], freeze=True)
    for key, figure in results.figures.items():
        product, case, name = key
        indicator = INDICATORS[name]
        cells = [Cell(product), Cell(case), Cell(name), Cell(labels[name]), figure_cell(figure, indicator)]
        if margins:
            cells.append(
                Cell(margins.standard_errors.get(key, nan), Style.BODY, number_format(indicator.unit))
            )
        sheet.add(f"product/{product}/{case}/{name}", cells)
    return sheet
