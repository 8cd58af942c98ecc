"""The products side by side, who can buy what, and what stops the rest."""

from collections.abc import Iterator
from functools import reduce

from mortaff.report.blocks import Block, Cell, Paragraph, Section, Table
from mortaff.report.charts import Bar, Bars
from mortaff.report.sections.exhibits import HOME_NAMES, HOMES, MOST_ROWS, Exhibits, only_first
from mortaff.results.indicators.catalogue import BARRIER_WORDS, KIND_LABELS
from mortaff.sentences import Sentence
from mortaff.study.product import Product
from mortaff.wording.cases import has_splitters, splitters_explained
from mortaff.wording.names import capitalised
from mortaff.wording.sections.buying import (
    ANY_SIZE,
    LOANS_EXPLAINED,
    OWNERS_EXPLAINED,
    TAKEN_ALONE,
    WHOLE_MARKET,
    bracket_findings,
    buyers_loans,
    buying_findings,
    counts_any_loan,
    harder_income_test,
    narrower_than_base,
)

BARRIER_LABEL_WIDTH = 60
# Translators: headings of columns of loans. "Volume" is their total amount.
_AVERAGE, _VOLUME = Sentence("Average"), Sentence("Volume")
_HOMES = {
    "median": Sentence("Median home"),
    "modest": Sentence("Modest home"),
    "low": Sentence("Low-priced home"),
}
# The barriers that are tested before cash and income, in that order.
_FIRST_REASONS = {
    "no_intention": Sentence("no intention to move"),
    "value_gap": Sentence("too small a step up"),
    "age": Sentence("age limits"),
    "credit": Sentence("credit history"),
}


def products_section(brief: Exhibits) -> Section:
    several = len(brief.products) > 1
    owners_sell = brief.counts_owners and brief.results.case == "trade_up"
    said = [
        LOANS_EXPLAINED,
        *[OWNERS_EXPLAINED] * owners_sell,
        *(buying_findings(brief) if brief.households else ()),
    ]
    return Section(
        brief.say(Sentence("The products compared" if several else "The product")),
        [*brief.assumption("buyers"), Paragraph(brief.text(said)), _buying_and_lending(brief)],
    )


def _heading_of_renters(brief: Exhibits) -> Sentence:
    return Sentence("Renters and splitters" if has_splitters(brief.results.study) else "Renters")


def _buying_and_lending(brief: Exhibits) -> Table:
    results, numbers, study = brief.results, brief.numbers, brief.results.study
    # By heading: an indicator and its case.
    everyone = Sentence("All households") if results.case == "trade_up" else _heading_of_renters(brief)
    buying = {everyone: ("buyer_share", results.case)}
    if brief.counts_owners:
        buying[Sentence("Renters")] = "renter_buyer_share", results.case
    if results.case != "trade_up" and "trade_up" in study.cases and study.households.owner.any():
        buying[Sentence("All, if owners sell")] = "buyer_share", "trade_up"
    notes = splitters_explained(study) if results.case == "new_purchase" else []
    if brief.products[1:]:
        buying[Sentence("With it or the base")] = "buyer_share_with_base", results.case
        template = (
            "The base product is {base}. “With it or the base” is the share of {who} that can buy when both "
            "are on offer."
        )
        notes.append(Sentence(template, base=brief.name(brief.base), who=brief.who))
    notes += [WHOLE_MARKET] * bool(brief.subsidised)
    income = {Sentence("Have the income"): "enough_income_share"} if brief.lacks_savings else {}
    # Translators: the share of households that can get a loan.
    lending = {Sentence("Can get one"): "loan_share", _AVERAGE: "loan_average"}
    if not brief.lacks_savings and len(buying) <= 3:
        lending[Sentence("Loan-to-value")] = "loan_ltv"
    lending[_VOLUME] = "loan_volume"
    any_size = counts_any_loan(brief.products)

    def cells(product: Product) -> Iterator[Cell]:
        yield from (brief.cell(product, name, "strong") for name in income.values())
        for place, (name, case) in enumerate(buying.values()):
            figure = results.figure(product, name, case)
            style = "" if place or income else "strong"
            yield Cell(numbers.share(figure.value), style, thin=figure.thin and not brief.all_thin)
        loans, thin = buyers_loans(results, product), brief.thin(product, "buyer_loan_volume_gini")
        yield from (Cell(numbers.short(amount), thin=thin) for amount in (loans.average, loans.volume))
        yield from (brief.cell(product, name) for name in lending.values())

    template = (
        "{amounts}; loans are those of all households"
        if results.case == "trade_up"
        else "{amounts}; loans are those of {who}"
    )
    return Table(
        brief.title(Sentence("Buying and lending")),
        brief.header(*income, *buying, _AVERAGE, _VOLUME, *lending),
        brief.rows(brief.products, lambda product: list(cells(product))),
        brief.say(Sentence(template, amounts=brief.amounts, who=brief.who)),
        brief.text([*harder_income_test(brief), *notes, *[ANY_SIZE] * any_size]),
        label_width=min(brief.label_width, 30),
        groups=brief.groups(
            (None, 1 + len(income)),
            (Sentence("Can buy a home" if len(buying) > 1 else "Can buy"), len(buying)),
            (Sentence("Buyers' loans"), 2),
            (Sentence("All loans, however small" if any_size else "All loans"), len(lending)),
        ),
    )


def affordability_section(brief: Exhibits) -> Section:
    lead = Paragraph(brief.text(bracket_findings(brief)))
    return Section(
        brief.say(Sentence("Who can buy what")),
        [*brief.assumption("barriers"), lead, _homes(brief), _by_product(brief), *_barriers(brief)],
    )


def _homes(brief: Exhibits) -> Table:
    columns = {
        "price": Sentence("Price"),
        "share": Sentence("Share of households"),
        "with_loan_share": Sentence("With a loan"),
        "low_income_share": Sentence("On a low income"),
        "income_mean": Sentence("Mean monthly income"),
        "demand": Sentence("Total purchasing power"),
    }
    notes = [Sentence("Each household counts once, under the dearest home that it can buy.")]
    if brief.settings.prices_by_group:
        notes.append(
            Sentence(
                "The prices here are the overall ones only: each household is tested against its group's own."
            )
        )
    return Table(
        brief.title(Sentence("The buyers of each kind of home, with {product}", product=brief.base_name)),
        brief.header(*columns.values()),
        [
            [brief.say(_HOMES[home]), *(brief.cell(brief.base, f"{home}_{name}") for name in columns)]
            for home in HOMES
        ],
        brief.say(brief.amounts),
        brief.text(notes),
        label_width=19,
        # Translators: the buyers of one kind of home.
        groups=brief.groups((None, 3), (Sentence("Its buyers"), 4)),
    )


def _by_product(brief: Exhibits) -> Table:
    kinds = {
        kind: Sentence(words)
        for kind, words in KIND_LABELS.items()
        if brief.value(brief.base, f"buyer_share_{kind}") >= 0
    }
    # One kind is all households over again.
    kinds = kinds if len(kinds) > 1 else {}

    def cells(product: Product) -> list[Cell]:
        return [
            *(brief.cell(product, f"{home}_share") for home in HOMES),
            brief.cell(product, "buyer_share", "strong"),
            *(brief.cell(product, f"buyer_share_{kind}") for kind in kinds),
        ]

    taken_alone = [TAKEN_ALONE] if narrower_than_base(brief.results) else []
    return Table(
        brief.title(
            Sentence(
                "Who can buy, by price bracket and kind of household"
                if kinds
                else "Who can buy, by price bracket"
            )
        ),
        # Translators: a home of any price bracket.
        brief.header(*HOME_NAMES.values(), Sentence("Any"), *kinds.values()),
        brief.rows(brief.products[:MOST_ROWS], cells),
        brief.say(Sentence("Share of {who}, and of each kind" if kinds else "Share of {who}", who=brief.who)),
        brief.text([*taken_alone, *only_first(MOST_ROWS, len(brief.products))]),
        label_width=brief.label_width,
        groups=brief.groups(
            (None, 1), (Sentence("Dearest home within reach"), 4), (Sentence("Can buy a home"), len(kinds))
        ),
    )


def _barriers(brief: Exhibits) -> list[Block]:
    if not brief.barriers():
        return []
    chart = Bars(
        brief.title(Sentence("Why the rest cannot buy, with {product}", product=brief.base_name)),
        barrier_bars(brief),
        # Translators: each bar's label goes on from it, as "do not intend to move" does.
        brief.say(Sentence("Share of all {who} that …", who=brief.who)),
        barrier_note(brief),
        label_width=BARRIER_LABEL_WIDTH,
    )
    return [chart]


def barrier_bars(brief: Exhibits) -> list[Bar]:
    shares = {barrier: brief.value(brief.base, f"barrier_{barrier}") for barrier in brief.barriers()}
    return [
        Bar(capitalised(brief.say(Sentence(BARRIER_WORDS[barrier][1]))), [share], brief.numbers.share(share))
        for barrier, share in shares.items()
    ]


def barrier_note(brief: Exhibits) -> str:
    counted = Sentence("A household that cannot buy counts under one reason.")
    if first := [said for each, said in _FIRST_REASONS.items() if each in brief.barriers()]:
        counted = Sentence(
            "A household that cannot buy counts under the first reason that applies: {reasons}, and then "
            "cash and income.",
            reasons=reduce(lambda first, rest: Sentence("{first}, {rest}", first=first, rest=rest), first),
        )
    tested = Sentence(
        "Cash and income are tested on a low-priced home, bought with the highest loan-to-value."
    )
    sold = [Sentence("An owner's cash includes what its home sells for.")]
    return brief.text([counted, tested, *sold * (brief.counts_owners and brief.results.case == "trade_up")])
