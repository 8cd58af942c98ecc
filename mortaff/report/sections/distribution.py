"""How loans and subsidies are spread over the income fifths."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import nan

from mortaff.model.income_groups import QUINTILES
from mortaff.model.tally import tally
from mortaff.report.blocks import Beside, Block, Cell, Paragraph, Section, Table
from mortaff.report.charts import Line, Lines, line_chart
from mortaff.report.sections.exhibits import MOST_ROWS, Exhibits, only_first
from mortaff.results.analyses.variants import has_cost, helps_at_no_cost
from mortaff.results.indicators.catalogue import INDICATORS, QUINTILE_LABELS
from mortaff.results.indicators.figures import figure_of
from mortaff.sentences import Sentence
from mortaff.study.declarations import Unit
from mortaff.study.product import Product
from mortaff.wording.sections.buying import ANY_SIZE, counts_any_loan
from mortaff.wording.sections.distribution import distribution_findings, fifths
from mortaff.wording.sections.subsidies import effect_of
from mortaff.wording.terms import DESIGNED

_FIFTHS = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
_MOST_CURVES = 4
# The titles of the chart and of the table.
_SPREADS = {
    "buyer_loan_volume": (Sentence("Concentration of buyers' loans"), Sentence("Buyers' loans by income")),
    "budget": (Sentence("Concentration of subsidy cost"), Sentence("Subsidy cost by income")),
    "loan_volume": (Sentence("Concentration of all loans"), Sentence("All loans by income")),
}


def distribution_section(brief: Exhibits) -> Section | None:
    spreads = {
        spread: products
        for spread in _SPREADS
        if (products := [product for product in brief.products if _has_shares(brief, product, spread)])
    }
    # There is room for two: all loans, whether or not they buy a home, stand in where no subsidy is spent.
    spreads = dict(list(spreads.items())[:2])
    if not spreads:
        return None
    curves = [_curves(brief, spread, products) for spread, products in spreads.items()]
    blocks: list[Block] = [
        *brief.assumption(),
        Paragraph(brief.text(distribution_findings(brief))),
        Beside(curves),
    ]
    blocks += [
        _table(brief, spread, products, first=not place)
        for place, (spread, products) in enumerate(spreads.items())
    ]
    return Section(
        brief.say(
            Sentence("Who gets the loans and the money" if "budget" in spreads else "Who gets the loans")
        ),
        blocks,
    )


def _amounts(brief: Exhibits, product: Product, spread: str) -> list[float]:
    return [brief.value(product, f"{spread}_{quintile}") for quintile in QUINTILES]


def _has_shares(brief: Exhibits, product: Product, spread: str) -> bool:
    if spread == "budget":
        return product.subsidised and effect_of(brief.results, product).has_cost
    return sum(_amounts(brief, product, spread)) > 0


def _shares(brief: Exhibits, product: Product, spread: str) -> list[float]:
    amounts = _amounts(brief, product, spread)
    return [amount / sum(amounts) for amount in amounts]


def _curves(brief: Exhibits, spread: str, products: Sequence[Product]) -> Lines:
    lines = [
        Line(
            brief.label(product),
            list(zip(_FIFTHS, accumulate(_shares(brief, product, spread), initial=0.0), strict=True)),
            brief.place(product),
        )
        for product in products[:_MOST_CURVES]
    ]
    return line_chart(
        brief.say(_SPREADS[spread][0]),
        [*lines, Line(brief.say(Sentence("Even spread")), [(0, 0), (1, 1)], guide=True)],
        x_label=brief.numbers.rate,
        y_label=brief.numbers.rate,
        x_ticks=_FIFTHS,
        y_ticks=_FIFTHS,
        x_title=brief.say(Sentence("Households, from the poorest up")),
        subtitle=brief.title(Sentence("Cumulative share")),
        height=38 if brief.many else 54,
        note=brief.text(only_first(_MOST_CURVES, len(products))),
        say=brief.say,
    )


def _table(brief: Exhibits, spread: str, products: Sequence[Product], *, first: bool) -> Table:
    numbers = brief.numbers

    def cells(product: Product) -> list[Cell]:
        shares = zip(_shares(brief, product, spread), QUINTILES, strict=True)
        return [
            *(
                Cell(numbers.share(share), thin=brief.thin(product, f"{spread}_{each}"))
                for share, each in shares
            ),
            brief.cell(product, f"{spread}_gini", "strong", margin=True),
        ]

    notes = list(fifths(brief)) if first else []
    if spread == "budget":
        unpaid = [each for each in brief.subsidised if each not in products]
        notes += [
            Sentence(
                "{name:name} shows no cost to share out."
                if helps_at_no_cost(effect_of(brief.results, each).figures)
                else "{name:name} pays nothing here.",
                name=each.name,
            )
            for each in unpaid[:MOST_ROWS]
        ]
    if spread == "loan_volume" and counts_any_loan(products):
        notes.append(ANY_SIZE)
    return Table(
        brief.title(_SPREADS[spread][1]),
        brief.header(*map(Sentence, QUINTILE_LABELS.values()), Sentence("Gini")),
        [*brief.rows(products[:MOST_ROWS], cells), *(_designed(brief) if spread == "budget" else ())],
        brief.with_margins(Sentence("Share of the total")),
        brief.text(notes + only_first(MOST_ROWS, len(products))),
        label_width=brief.label_width,
    )


def _designed(brief: Exhibits) -> Iterator[list[str | Cell]]:
    """Page one may say who gains from it."""
    results = brief.results
    if results.design and (proposal := results.design.proposal) and has_cost(proposal.design.figures):
        sums = tally(results.market, proposal.design.product)[results.case]
        *parts, gini = (figure_of(INDICATORS[f"budget_{each}"], sums) for each in (*QUINTILES, "gini"))
        total = sum(each.value for each in parts)
        yield [
            brief.say(DESIGNED),
            *(Cell(brief.numbers.share(each.value / total), thin=each.thin) for each in parts),
            Cell(brief.rounded(gini.value, nan, Unit.GINI), "strong", thin=gini.thin),
        ]
