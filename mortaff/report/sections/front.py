"""Page one's table and chart."""

from itertools import groupby
from math import isnan

from mortaff.report.blocks import Cell, Table
from mortaff.report.charts import Bar, Bars
from mortaff.report.sections.exhibits import Exhibits
from mortaff.sentences import Sentence
from mortaff.study.declarations import Unit
from mortaff.wording.page_one.guessed_savings import SAVED
from mortaff.wording.page_one.overview import OR_ELSE, Measure, Overview, Standing

# In percent of the width.
_WIDEST_LABEL, _NARROWEST_LABEL, _FIGURE = 50, 27, 12
# Many products are set in smaller type, where figures need less.
_SMALL_FIGURE = 10
# Under guesses at savings, with an outlook.
_LABEL_IN_A_WIDE_TABLE = 17


def front_table(brief: Exhibits, overview: Overview, note: str) -> Table:
    numbers, guessed = brief.numbers, bool(brief.results.savings)
    # A column is a measure and those printed under it. With guessed savings, it has a line for each guess.
    lines: dict[int | None, list[list[Measure]]] = {}
    is_wide = guessed and bool(brief.results.outlook)
    for measure in (each for each in overview.measures if not (is_wide and each.key.startswith("movers"))):
        line = lines.setdefault(measure.months, [])
        # A wide table has no room for words beside each cost, so their figure gets a column.
        if measure.template and not (is_wide and measure.template != OR_ELSE):
            line[-1].append(measure)
        else:
            line.append([measure])
    columns = next(iter(lines.values()))

    def cell(column: list[Measure], row: int) -> Cell:
        measure, offer = column[0], overview.offers[row]
        estimate = measure.values[row]
        if isnan(estimate.value) and not offer.product.subsidised:
            return Cell("")
        below = ""
        if other := _under(column, row):
            below = numbers.say(
                Sentence(other.template, figure=numbers.rounded(other.values[row], other.unit))
            )
        has_margin = measure.is_sampled and not (guessed or offer.is_designed)
        margin = numbers.rounded_margin(estimate.margin, measure.unit) if has_margin else ""
        return Cell(numbers.rounded(estimate, measure.unit), "", margin, measure.thin[row], below)

    def cells(row: int) -> list[Cell]:
        if not guessed:
            return [cell(each, row) for each in columns]
        stacks = zip(*lines.values(), strict=True)
        texts = [
            [numbers.say(SAVED[months][2]) for months in SAVED],
            *([_on_one_line(cell(each, row), _under(each, row)) for each in stack] for stack in stacks),
        ]
        return [Cell("\n".join(each), "lines") for each in texts]

    rows = []
    for row, offer in enumerate(overview.offers):
        name = numbers.say(overview.names[row]) if offer.is_designed else brief.label(offer.product)
        rows.append([Cell(name, "product", below=numbers.say(overview.terms[row])), *cells(row)])
    labels = brief.header(*[Sentence("Guessed savings")] * guessed, *(first.label for first, *_ in columns))
    headings = [""] * guessed + [
        numbers.say(over) if (over := first.group or first.period) else "" for first, *_ in columns
    ]
    has_money = any(each.unit is Unit.MONEY for each in overview.measures)
    # Real programmes' terms are too long for one column, and an outlook leaves it no room.
    across = bool(brief.results.outlook) or not all(each.product.is_plain for each in overview.offers)
    return Table(
        numbers.say(overview.title),
        labels,
        rows,
        brief.say(brief.amounts) if has_money else "",
        note,
        label_width=_label_width(brief, rows, len(columns), across=across, is_wide=is_wide),
        groups=[(text, len(list(run))) for text, run in groupby(["", *headings])] if any(headings) else (),
        notes_across=across,
    )


def _label_width(
    brief: Exhibits, rows: list[list[Cell]], columns: int, *, across: bool, is_wide: bool
) -> int:
    if is_wide:
        # A name has three lines to wrap into, beside the three guesses.
        letters = (max(len(row[0].text) // 2, *map(len, row[0].text.split())) for row in rows)
        return min(max(letters) + 3, _LABEL_IN_A_WIDE_TABLE)
    if across:
        return min(brief.label_width, _NARROWEST_LABEL) if brief.results.outlook else brief.label_width
    left = 100 - (_SMALL_FIGURE if len(rows) > 8 else _FIGURE) * columns
    return min(max(left, _NARROWEST_LABEL), _WIDEST_LABEL)


def _under(column: list[Measure], row: int) -> Measure | None:
    return next((each for each in column[1:] if not isnan(each.values[row].value)), None)


def _on_one_line(cell: Cell, under: Measure | None) -> str:
    if not (cell.below and under) or under.template == OR_ELSE:
        return f"{cell.text} {cell.below}".strip()
    return f"{cell.text} ({cell.below})"


def front_chart(brief: Exhibits, standing: Standing) -> Bars:
    numbers = brief.numbers
    bars = [
        Bar(
            numbers.say(label),
            [share.value] if place < standing.buying else [0.0, 0.0, share.value],
            numbers.rounded(share, Unit.SHARE),
        )
        for place, (label, share) in enumerate(standing.bars)
    ]
    return Bars(numbers.say(standing.title), bars, label_width=38)
