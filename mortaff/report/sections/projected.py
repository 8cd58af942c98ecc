"""The rows that the outlook and the price response share: a subsidy, under each guess at savings."""

from collections.abc import Iterable
from typing import NamedTuple

from mortaff.report.blocks import Cell
from mortaff.report.sections.exhibits import MOST_ROWS, Exhibits, only_first
from mortaff.sentences import Sentence
from mortaff.study.product import Product
from mortaff.wording.page_one.guessed_savings import SAVED
from mortaff.wording.terms import DESIGNED

# More subsidies than this get no paragraph each.
MOST_IN_WORDS = 6


class Projected(NamedTuple):
    product: Product
    # For a table, and for a sentence.
    label: str
    name: Sentence
    colour: int


def projected(brief: Exhibits) -> list[Projected]:
    designed = brief.numbers.say(DESIGNED)
    rows = [
        Projected(each, brief.label(each), Sentence("{name:name}", name=each.name), brief.place(each))
        for each in brief.subsidised[:MOST_ROWS]
    ]
    for each in brief.results.projected[len(brief.subsidised) :]:
        rows.append(Projected(each, designed, Sentence("“{name}”", name=DESIGNED), len(brief.products)))
    return rows


def left_out(brief: Exhibits) -> list[Sentence]:
    return only_first(MOST_ROWS, len(brief.subsidised), "subsidies")


def row_labels(brief: Exhibits, row: Projected, guesses: Iterable[int | None]) -> dict[int | None, Cell]:
    return {
        months: Cell(row.label, below="" if months is None else brief.numbers.say(SAVED[months][1]))
        for months in guesses
    }
