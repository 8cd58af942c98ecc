"""Loans, Affordability, Barriers, Subsidy and Distribution: each indicator under its topic, in both cases."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from math import nan

from mortaff.model.barriers import BARRIERS
from mortaff.model.target_prices import PERCENTILES
from mortaff.results.analyses.variants import trades_down
from mortaff.results.indicators.catalogue import (
    BARRIER_WORDS,
    BRACKET_LABELS,
    INDICATORS,
    KIND_LABELS,
    Indicator,
    indicators_for,
)
from mortaff.results.indicators.figures import other_method
from mortaff.results.results import Results
from mortaff.sentences import Sentence, message
from mortaff.sheets.charts import chart, column_series, numbered, of_products, row_series
from mortaff.sheets.grid import (
    case_title,
    cautions,
    explain_income_test,
    figure_cell,
    product_header,
    product_sheet,
)
from mortaff.sheets.layout import Cell, Chart, ChartKind, Sheet, Style
from mortaff.sheets.number_formats import number_format
from mortaff.sheets.words import THIN_NOTE, Say, in_a_sentence
from mortaff.study.declarations import Unit
from mortaff.study.product import Product
from mortaff.study.settings import Case
from mortaff.wording.cases import case_label
from mortaff.wording.later_payments import TRADING_DOWN
from mortaff.wording.numbers import Numbers
from mortaff.wording.sections.buying import (
    ANY_SIZE,
    TAKEN_ALONE,
    WHOLE_MARKET,
    buyers_loans,
    counts_any_loan,
    narrower_than_base,
)
from mortaff.wording.sections.subsidies import are_ceilings, effect_of

CEILINGS = message(
    "Volumes and costs are ceilings, not forecasts: every buyer borrows and spends its maximum."
)
_NO_CEILINGS = {
    "Loans": message("Volumes are not forecasts: every buyer borrows and spends its maximum."),
    "Subsidy": message(
        "Each product is compared with itself without its subsidy. Costs are not forecasts: everyone "
        "who could buy does so, at the highest price that draws the subsidy. Other choices could cost more."
    ),
}
# With other products they can tell nothing.
_OF_PROGRAMMES = ("budget_no_trading_down", "payment_shock_share", "second_loan_due")
_MOVERS = message("New buyers who own a home already")
BRACKET_SHARES = {f"{bracket}_share": BRACKET_LABELS[bracket] for bracket in PERCENTILES}


@dataclass
class Figures:
    """A sheet's rows of the headline case, for its charts to point at. It translates titles and labels."""

    results: Results
    products: Sequence[Product]
    sheet: Sheet
    header: int
    rows: dict[str, int]

    @cached_property
    def say(self) -> Say:
        return Numbers(self.results.settings).say

    def add(self, case: Case, name: str, label: str, values: Iterable[float], unit: Unit) -> None:
        """A row that is worked out from indicators."""
        cells = (Cell(value, number_format=number_format(unit)) for value in values)
        self.rows.setdefault(
            name, self.sheet.add(f"{case}/{name}", [Cell(self.say(Sentence(label))), *cells])
        )

    def by_product(
        self, title: str, labels: dict[str, str], kind: ChartKind = "column", unit: Unit | None = None
    ) -> Chart:
        series = row_series(
            self.sheet,
            self.header,
            {self.say(Sentence(label)): self.rows[name] for name, label in labels.items()},
        )
        return chart(
            self.sheet, self.say(Sentence(title)), kind, series, unit or INDICATORS[next(iter(labels))].unit
        )

    def by_quintile(self, title: str, name: str, products: Sequence[Product]) -> Chart:
        columns = numbered(product.name for product in self.products)
        shown = {product.name: columns[product.name] for product in products}
        series = column_series(self.rows[f"{name}_q1"], self.rows[f"{name}_q5"], shown)
        series = of_products(series, map(self.results.products.index, products))
        return chart(self.sheet, self.say(Sentence(title)), "column", series, INDICATORS[f"{name}_q1"].unit)


def bracket_chart(figures: Figures) -> Chart:
    return figures.by_product(
        message("Share of households, by the dearest home within reach"), BRACKET_SHARES, "stacked_column"
    )


def gain_chart(figures: Figures) -> Chart:
    gains = {"access_gain": message("New buyers"), "upgrade_gain": message("Buyers who move up")}
    return figures.by_product(
        message("What the subsidy buys, as a share of households"), gains, "stacked_column"
    )


def _loans(figures: Figures) -> list[Chart]:
    any_loan = (
        message("Any loan, however small") if counts_any_loan(figures.products) else message("Any loan")
    )
    volumes = {"buyers_loans/volume": message("Buyers' loans"), "loan_volume": message("All loans")}
    shares = {"buyers_loans/share": message("A loan that buys a home"), "loan_share": any_loan}
    return [
        figures.by_product(message("Loan volume"), volumes, unit=Unit.MONEY),
        figures.by_product(message("Share of households with a loan"), shares, unit=Unit.SHARE),
    ]


def _affordability(figures: Figures) -> list[Chart]:
    kinds = {"renter_buyer_share": message("Renters")} | {
        f"buyer_share_{kind}": label for kind, label in KIND_LABELS.items()
    }
    return [
        bracket_chart(figures),
        figures.by_product(message("Share that can buy, by kind of household"), kinds),
    ]


def _barriers(figures: Figures) -> list[Chart]:
    labels = {f"barrier_{barrier}": BARRIER_WORDS[barrier][0] for barrier in BARRIERS}
    met = {
        name: label
        for name, label in labels.items()
        if any(figures.results.figure(product, name).value for product in figures.products)
    }
    return (
        [
            figures.by_product(
                message("Share of households that cannot buy, by first barrier"), met, "stacked_column"
            )
        ]
        if met
        else []
    )


def _subsidy(figures: Figures) -> list[Chart]:
    buyers = {"new_owners": message("New owners"), "movers": _MOVERS}
    costs = {
        "cost_per_new_owner": message("For each new owner"),
        "cost_per_new_buyer": message("For each new buyer"),
    }
    if not any(effect_of(figures.results, product).movers for product in figures.products):
        # The second series of each would be empty, or a twin of the first.
        del buyers["movers"], costs["cost_per_new_buyer"]
    return [
        figures.by_product(message("New buyers, in households"), buyers, "stacked_column"),
        figures.by_product(message("Cost for each household brought in"), costs),
    ]


def _distribution(figures: Figures) -> list[Chart]:
    charts = [figures.by_quintile(message("Buyers' loans, by income"), "buyer_loan_volume", figures.products)]
    if subsidised := figures.results.subsidised:
        charts.append(figures.by_quintile(message("Subsidy cost, by income"), "budget", subsidised))
    return charts


_TOPICS: dict[str, tuple[str, str, Callable[[Figures], list[Chart]]]] = {
    "Loans": (message("Who can borrow, and how much"), CEILINGS, _loans),
    "Affordability": (
        message("Who can buy which home"),
        message("Each household counts once, under the dearest home within its reach."),
        _affordability,
    ),
    "Barriers": (
        message("Why households cannot buy"),
        message(
            "Each household counts once, under the first barrier in this order that stops it. Barriers and "
            "buyers add up to 100%."
        ),
        _barriers,
    ),
    "Subsidy": (
        message("What each subsidy costs and buys"),
        message(
            "Each product is compared with itself without its subsidy. Volumes and costs are ceilings, not "
            "forecasts: every buyer borrows and spends its maximum."
        ),
        _subsidy,
    ),
    "Distribution": (
        message("Who gets the loans and the subsidy"),
        message(
            "The Gini runs from −0.8 (all to the poorest fifth) through 0 (even) to 0.8 (all to the richest)."
        ),
        _distribution,
    ),
}


def topic_sheets(results: Results) -> list[Sheet]:
    return [_topic_sheet(results, topic) for topic in _TOPICS if topic != "Subsidy" or results.subsidised]


def _topic_sheet(results: Results, topic: str) -> Sheet:
    title, note, charts = _TOPICS[topic]
    if topic in _NO_CEILINGS and not are_ceilings(results):
        note = _NO_CEILINGS[topic]
    products = results.subsidised if topic == "Subsidy" else results.products
    say = Numbers(results.settings).say
    sheet = product_sheet(topic, say(Sentence(title)), products, results.settings, say(Sentence(note)))
    figures = Figures(results, products, sheet, product_header(sheet, products, say), {})
    about = {"Barriers": "barriers", "Subsidy": "subsidies"}.get(topic, "buyers")
    cautions(sheet, results, about, costs_of=products if topic in ("Subsidy", "Distribution") else ())
    if topic == "Loans" and counts_any_loan(products):
        sheet.text("any_size", say(ANY_SIZE), Style.NOTE)
    if topic in ("Loans", "Distribution") and results.subsidised:
        sheet.text("whole_market", say(WHOLE_MARKET), Style.NOTE)
    if topic == "Affordability" and narrower_than_base(results):
        sheet.text("alone", say(TAKEN_ALONE), Style.NOTE)
    if topic == "Subsidy" and any(trades_down(effect_of(results, each).figures) for each in products):
        sheet.text("trading_down", say(TRADING_DOWN), Style.NOTE)
    if topic == INDICATORS["enough_income_share"].topic:
        explain_income_test(sheet, results)
    space = sheet.chart_space("charts")
    charted = Sentence("Charts: {case}.", case=in_a_sentence(case_label(results.study, results.case), say))
    sheet.text("charts/case", f"{say(charted)} {say(THIN_NOTE)}", Style.NOTE)
    indicators = _indicators(results, topic, products)
    for case in results.study.cases_in_order:
        sheet.section(case, case_title(results, case))
        if topic == "Loans":
            _buyers_loans(figures, case)
        for section, group in groupby(indicators, lambda indicator: indicator.section):
            members = list(group)
            sheet.text(f"{case}/{section}", say(Sentence(members[0].section)), Style.STRONG)
            for indicator in members:
                cells = (
                    figure_cell(results.figure(product, indicator.name, case), indicator)
                    for product in products
                )
                row = sheet.add(
                    f"{case}/{indicator.name}", [Cell(say(Sentence(indicator.short_label))), *cells]
                )
                figures.rows.setdefault(indicator.name, row)
                if case == results.case:
                    _derived(figures, indicator.name)
    sheet.draw(space, *charts(figures))
    return sheet


def _indicators(results: Results, topic: str, products: Sequence[Product]) -> list[Indicator]:
    indicators = [each for each in indicators_for(bool(results.subsidised)) if each.topic == topic]
    if not any(product.needing_exact for product in products):
        indicators = [each for each in indicators if each.name not in _OF_PROGRAMMES]
    if topic == "Barriers":
        indicators.append(INDICATORS["buyer_share"])
    return indicators


def _buyers_loans(figures: Figures, case: Case) -> None:
    results = figures.results
    loans = [buyers_loans(results, product, case) for product in figures.products]
    households = results.value(results.products[0].name, "households", case) or nan
    figures.sheet.text(f"{case}/buyers_loans", figures.say(Sentence("Loans that buy a home")), Style.STRONG)
    shares = (each.borrowers / households for each in loans)
    figures.add(
        case,
        "buyers_loans/share",
        message("Buyers with a loan, as a share of households"),
        shares,
        Unit.SHARE,
    )
    figures.add(
        case, "buyers_loans/volume", message("Their loan volume"), (each.volume for each in loans), Unit.MONEY
    )
    figures.add(
        case,
        "buyers_loans/average",
        message("Their average loan"),
        (each.average for each in loans),
        Unit.MONEY,
    )


def _derived(figures: Figures, after: str) -> None:
    """The rows that follow an indicator's, in the headline case."""
    results, products = figures.results, figures.products
    other = other_method(results.settings.method)
    if after == "budget_total" and results.study.has_both_methods:
        label = (
            message("Subsidy cost by the exact method")
            if other == "exact"
            else message("Subsidy cost by the published method")
        )
        costs = (results.other_budgets[product.name] for product in products)
        figures.add(results.case, "other_budget", label, costs, Unit.MONEY)
    if after == "new_owners" and results.study.has_both_methods:
        label = (
            message("New owners by the exact method")
            if other == "exact"
            else message("New owners by the published method")
        )
        owners = (results.other_figures[product.name]["other_owners"] for product in products)
        figures.add(results.case, "other_owners", label, owners, Unit.COUNT)
    if after == "new_owners":
        movers = (effect_of(results, product).movers for product in products)
        figures.add(results.case, "movers", _MOVERS, movers, Unit.COUNT)
