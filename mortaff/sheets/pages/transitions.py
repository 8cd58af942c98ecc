"""The Transitions sheet: households by bracket, without and with each subsidy."""

from mortaff.model.brackets import BRACKETS
from mortaff.results.indicators.catalogue import BRACKET_LABELS
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.grid import case_title, cautions, grid_sheet
from mortaff.sheets.layout import Cell, Sheet, Style
from mortaff.sheets.number_formats import number_format
from mortaff.study.declarations import Unit
from mortaff.wording.numbers import Numbers


def transitions_sheet(results: Results) -> Sheet:
    say = Numbers(results.settings).say
    note = say(
        Sentence("Households, by the dearest home within reach. Those in green cells gain from the subsidy.")
    )
    sheet = grid_sheet(
        "Transitions", say(Sentence("Who moves up with each subsidy")), BRACKETS, results.settings, note
    )
    cautions(sheet, results, "subsidies")
    for case in results.study.cases_in_order:
        sheet.section(case, case_title(results, case))
        for product in results.subsidised:
            key = f"{case}/product/{product.name}"
            sheet.add(f"{key}/gap")
            sheet.header(
                key,
                [
                    say(Sentence("{product}. With the subsidy:", product=product.name)),
                    *(say(Sentence(BRACKET_LABELS[after])) for after in BRACKETS),
                ],
            )
            for place, before in enumerate(BRACKETS):
                cells = [
                    Cell(say(Sentence("{home} without the subsidy", home=Sentence(BRACKET_LABELS[before]))))
                ]
                for after in BRACKETS:
                    moved = results.value(product.name, f"move_{before}_{after}", case)
                    style = Style.MARKED if moved and after in BRACKETS[place + 1 :] else Style.BODY
                    cells.append(Cell(moved, style, number_format(Unit.COUNT)))
                sheet.add(f"{key}/{before}", cells)
    return sheet
