"""What the planner's sheets share."""

from collections.abc import Iterable, Sequence

from mortaff.planner.plan import Plan
from mortaff.sheets.layout import Cell, Column, Sheet, Style
from mortaff.sheets.number_formats import RATE_FORMAT, number_format
from mortaff.sheets.words import about_the_data
from mortaff.study.declarations import Unit

MONEY, COUNT, SHARE = (number_format(unit) for unit in (Unit.MONEY, Unit.COUNT, Unit.SHARE))
OFFER_FORMATS = {"interest_rate": RATE_FORMAT, "income_share": SHARE, "term_years": COUNT}


def start_sheet(plan: Plan, name: str, title: str, columns: Sequence[Column], note: str) -> Sheet:
    parts = [*about_the_data(plan.settings), note]
    sheet = Sheet(name, columns)
    sheet.heading(title, " ".join(part for part in parts if part))
    return sheet


def paragraphs(sheet: Sheet, key: str, sentences: Iterable[str], style: Style = Style.TEXT) -> None:
    for number, sentence in enumerate(sentences):
        sheet.text(f"{key}/{number}", sentence, style)


def cells(values: Iterable[str | float | None], shown: str, style: Style = Style.BODY) -> list[Cell]:
    return [
        Cell(value if value is None or isinstance(value, str) else float(value), style, shown)
        for value in values
    ]


def money_width(largest: float, at_least: int = 16) -> int:
    """Wide enough not to show ####, in a currency with many digits too."""
    return max(at_least, len(f"{largest:,.0f}") + 3)


def key_of(value: float) -> str:
    return f"{value:.15g}"
