"""What the sections share: products as rows, and figures as cells."""

from collections.abc import Callable, Iterable, Sequence
from math import nan

from mortaff.model.target_prices import PERCENTILES
from mortaff.report.blocks import Block, Cell, Paragraph
from mortaff.results.indicators.catalogue import INDICATORS
from mortaff.results.results import Results
from mortaff.sentences import Sentence, message
from mortaff.study.declarations import Unit
from mortaff.study.product import Product
from mortaff.wording.names import FEW_PRODUCTS, inline, longest_label, shortened
from mortaff.wording.readout import Readout
from mortaff.wording.sections.buying import counts_owners
from mortaff.wording.sections.savings import no_savings

# Only the first table of products, that of subsidies and the terms list more products than this.
MOST_ROWS = 12
# A longer name does not go into a heading.
SHORT_NAME = 24
# From this margin up, a share loses its decimal.
WHOLE_POINTS = 0.02
HOMES = tuple(PERCENTILES)
# Translators: kinds of home, by their price.
HOME_NAMES = {"median": Sentence("Median"), "modest": Sentence("Modest"), "low": Sentence("Low-priced")}
_ONLY_FIRST = {
    "products": message(
        "Shown: the first {shown:rows} of {total:rows} products. The result sheets have all."
    ),
    "subsidies": message(
        "Shown: the first {shown:rows} of {total:rows} subsidies. The result sheets have all."
    ),
    "moving": message(
        "Shown: the first {shown:rows} of {total:rows} subsidies that move anyone. The result "
        "sheets have all."
    ),
}
BY_METHOD = {"exact": Sentence("By the exact method"), "published": Sentence("By the published method")}


class Exhibits(Readout):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.many, self._longest = len(self.products) > FEW_PRODUCTS, longest_label(len(self.products))
        self._places = {product.name: place for place, product in enumerate(self.products)}
        self._numbered = any(len(name) > self._longest for name in self._places)
        self.label_width = 19 if max(map(len, self._places)) <= 20 else 35
        self.say = self.numbers.say
        is_short = len(self.base.name) <= SHORT_NAME
        self.base_name = Sentence("{name:name}" if is_short else "the base product", name=self.base.name)
        currency = self.numbers.currency_name
        self.amounts = Sentence(
            "Amounts in {currency}" if currency else "Amounts in the survey's currency", currency=currency
        )
        self.counts_owners = counts_owners(results)
        self.lacks_savings = results.study.lacks_savings

    def title(self, title: Sentence) -> str:
        """With its condition, since a table or chart gets copied away from its section's head."""
        return self.say(without_savings(title) if self.lacks_savings else title)

    def with_margins(self, subtitle: Sentence) -> str:
        template = "{subtitle}; ± is the 95% margin of error" if self.results.margins else "{subtitle}"
        return self.say(Sentence(template, subtitle=subtitle))

    def header(self, *labels: Sentence) -> list[str]:
        """Of a table whose first column needs none."""
        return ["", *map(self.say, labels)]

    def groups(self, *spans: tuple[Sentence | None, int]) -> list[tuple[str, int]]:
        return [(self.say(heading) if heading else "", columns) for heading, columns in spans if columns]

    def label(self, product: Product, *, whole: bool = False) -> str:
        """Where any name has to be cut, all are numbered, and the terms give each in full."""
        name = inline(product.name if whole else shortened(product.name, self._longest))
        return f"{self.place(product) + 1}.\u00a0{name}" if self._numbered else name

    def place(self, product: Product) -> int:
        return self._places[product.name]

    def cell(self, product: Product, indicator: str, style: str = "", *, margin: bool = False) -> Cell:
        unit, within = INDICATORS[indicator].unit, self.margin(product, indicator) if margin else nan
        text = self.rounded(self.value(product, indicator), within, unit)
        return Cell(text, style, self.margin_text(within, unit), self.thin(product, indicator))

    def rounded(self, value: float, margin: float, unit: Unit) -> str:
        """With no more digits than the margin supports."""
        if unit is Unit.SHARE:
            return self.numbers.share(value, 0 if margin >= WHOLE_POINTS else 1)
        if unit is Unit.GINI:
            return self.numbers.number(value, 1 if margin >= 0.2 else 2)
        return self.numbers.estimate(self.numbers.supported(value, margin), unit)

    def text(self, sentences: Iterable[Sentence]) -> str:
        return " ".join(map(self.numbers.say, sentences))

    def assumption(self, about: str = "") -> list[Block]:
        """The head of a section, where the survey has no savings."""
        said = self.text(no_savings(self.results.study, about))
        return [Paragraph(said, self.say(Sentence("No savings")))] if said else []

    def rows(
        self, products: Sequence[Product], cells: Callable[[Product], Sequence[str | Cell]]
    ) -> list[list[str | Cell]]:
        return [[self.label(product), *cells(product)] for product in products]


def without_savings(title: Sentence) -> Sentence:
    return Sentence("{title}, if nobody has savings", title=title)


def only_first(shown: int, total: int, things: str = "products") -> list[Sentence]:
    """The end of a note on what an exhibit leaves out."""
    return [Sentence(_ONLY_FIRST[things], shown=shown, total=total)] if total > shown else []
