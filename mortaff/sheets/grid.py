"""What most result sheets share: a figure a row, a product a column."""

from collections.abc import Iterable, Sequence

from mortaff.results.indicators.catalogue import Indicator
from mortaff.results.indicators.figures import Figure
from mortaff.results.results import Results
from mortaff.sentences import Sentence
from mortaff.sheets.layout import Cell, Column, Sheet, Style
from mortaff.sheets.number_formats import RATE_FORMAT, number_format
from mortaff.sheets.words import NO, YES, Say, about_the_data, label_and_value
from mortaff.study.declarations import Input, Unit
from mortaff.study.product import Product
from mortaff.study.settings import Case, Settings
from mortaff.wording.cases import case_label, splitters_explained
from mortaff.wording.numbers import Numbers
from mortaff.wording.page_one.guessed_savings import SAVED
from mortaff.wording.readout import Readout
from mortaff.wording.sections.buying import EASIER_THAN_THE_TEST, percentage_grant_and_the_test
from mortaff.wording.sections.savings import no_savings
from mortaff.wording.sections.subsidies import beyond_costs, higher_costs

_METHODS = {"published": Sentence("Published method."), "exact": Sentence("Exact method.")}
_FIGURE_WIDTH, _WORDY_LABEL = 21, 52
# Wide enough for two charts, however few the products.
_LEAST_WIDTH = 120


def grid_sheet(
    name: str, title: str, keys: Sequence[str], settings: Settings, note: str = "", *, wordy: bool = False
) -> Sheet:
    """A column of labels, then a column of figures for each key. If `wordy`, these take the spare width."""
    width = max(_FIGURE_WIDTH, (_LEAST_WIDTH - _WORDY_LABEL) // len(keys) if wordy else 0)
    labels = Column("label", max(46, _LEAST_WIDTH - width * len(keys)), "left")
    sheet = Sheet(name, [labels, *(Column(key, width) for key in keys)])
    sheet.heading(title, subtitle(settings, note))
    return sheet


def product_sheet(
    name: str, title: str, products: Iterable[Product], settings: Settings, note: str = ""
) -> Sheet:
    return grid_sheet(name, title, product_keys(products), settings, note)


def product_keys(products: Iterable[Product]) -> list[str]:
    return [f"product/{product.name}" for product in products]


def product_header(
    sheet: Sheet, products: Iterable[Product], say: Say, *, key: str = "header", freeze: bool = True
) -> int:
    return sheet.header(
        key, [say(Sentence("Product")), *(product.name for product in products)], freeze=freeze
    )


def subtitle(settings: Settings, note: str = "") -> str:
    method = Numbers(settings).say(_METHODS[settings.method])
    return " ".join(filter(None, [*about_the_data(settings, method), note]))


def cautions(
    sheet: Sheet,
    results: Results,
    about: str = "",
    *,
    costs_of: Sequence[Product] = (),
    guessed: bool = False,
) -> None:
    """What must stand above a sheet's figures: that they assume no savings, unless it gives each of the
    `guessed`, and what a cost leaves out."""
    readout = Readout(results)
    topics = {
        "savings": [] if guessed else no_savings(results.study, about),
        "costs": higher_costs(readout, costs_of),
        "later": beyond_costs(readout, costs_of),
    }
    say = readout.numbers.say
    for key, said in topics.items():
        if text := " ".join(map(say, said)):
            # Above figures for three guesses, these are of the first alone.
            text = say(label_and_value(SAVED[0][0], text)) if guessed and results.savings else text
            sheet.text(f"caution/{key}", text, Style.WARNING)


def explain_income_test(sheet: Sheet, results: Results) -> None:
    """For a sheet that gives `enough_income_share` beside the share that can buy."""
    notes = [EASIER_THAN_THE_TEST, *percentage_grant_and_the_test(results.products)]
    sheet.text("income_test", " ".join(map(Numbers(results.settings).say, notes)), Style.NOTE)


def under_guess(key: str, title: str, months: int | None, readout: Readout) -> tuple[str, str]:
    """A block's key and title, under a guess at savings if there is one."""
    if months is None:
        return key, title
    # Translators: a table's title, then a guess such as "with no savings".
    guessed = Sentence("{title}, {savings}", title=title, savings=SAVED[months][1])
    return f"{key}/{months}", readout.numbers.say(guessed)


def case_title(results: Results, case: Case, *, english: bool = False) -> str:
    say = Numbers(results.settings, english=english).say
    explained = splitters_explained(results.study) if case == "new_purchase" else []
    return ". ".join(map(say, [Sentence(case_label(results.study, case)), *explained])).removesuffix(".")


def figure_cell(figure: Figure, indicator: Indicator) -> Cell:
    return Cell(figure.value, Style.THIN if figure.thin else Style.BODY, number_format(indicator.unit))


def input_cell(value: object, declared: Input, say: Say, style: Style = Style.BODY) -> Cell:
    """A criterion's or setting's value, as it would be typed."""
    if isinstance(value, bool):
        return Cell(say(YES if value else NO), style)
    if isinstance(value, int | float):
        return Cell(value, style, _input_format(value, declared))
    if isinstance(value, tuple):
        value = "; ".join(str(item) for item in value)
    return Cell(str(value) if value else declared.blank and say(Sentence(declared.blank)), style)


def input_text(value: object, declared: Input, numbers: Numbers) -> str:
    """The same within a line of text, where no Excel supplies the separators."""
    if isinstance(value, tuple):
        return "; ".join(input_text(item, declared, numbers) for item in value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return numbers.rate(value) if declared.unit is Unit.SHARE else numbers.plain(value)
    return str(input_cell(value, declared, numbers.say).value)


def _input_format(value: float, declared: Input) -> str:
    if declared.unit is Unit.SHARE:
        return RATE_FORMAT if round(value, 4) == round(value, 9) else "0.0000%"
    if value == round(value):
        return "#,##0"
    return "#,##0.00" if declared.unit is Unit.MONEY else "General"
