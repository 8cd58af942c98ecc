"""The Explanation sheet: one household, step by step, under each product."""

from itertools import groupby

from mortaff.results.analyses.explain import Explanation, Step
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.grid import case_title, product_header, product_sheet
from mortaff.sheets.language import in_language
from mortaff.sheets.layout import Cell, Sheet, Style
from mortaff.sheets.number_formats import RATE_FORMAT, number_format
from mortaff.sheets.words import Say
from mortaff.study.declarations import Unit
from mortaff.wording.numbers import Numbers

_RESULTS = ("payment", "cash", "loan", "limit", "purchasing_power", "bracket", "p0_price", "p1_price")


def explanation_sheet(explanation: Explanation, results: Results) -> Sheet:
    numbers = Numbers(results.settings)
    say = numbers.say
    method = Sentence(
        "The loan is the lowest of its ceilings."
        if results.study.has_both_methods
        else "A loan is the lowest of its ceilings, or that of the dearest purchase which passes every test."
    )
    note = " ".join(map(say, [method, Sentence("Steps that apply to no product are left out.")]))
    sheet = product_sheet(
        "Explanation",
        say(Sentence("Household {id}", id=explanation.id)),
        results.products,
        results.settings,
        note,
    )
    product_header(sheet, results.products, say)
    for case in explanation.steps:
        sheet.section(case, case_title(results, case))
        for section, lines in groupby(explanation.lines(case), lambda line: line[0].section):
            sheet.text(f"{case}/{section}", say(Sentence(section)), Style.STRONG)
            for line in lines:
                style = Style.MARKED if line[0].name in _RESULTS else Style.BODY
                cells = (_cell(step, style, say) for step in line)
                sheet.add(f"{case}/{line[0].name}", [Cell(say(line[0].caption), style), *cells])
    return in_language(sheet, numbers)


def _cell(step: Step, style: Style, say: Say) -> Cell:
    if step.words:
        return Cell(say(step.words), style)
    return Cell(step.value, style, RATE_FORMAT if step.unit is Unit.SHARE else number_format(step.unit))
