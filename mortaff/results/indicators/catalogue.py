"""Every indicator: its name, label, unit, meaning and how it follows from the tally."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from mortaff.model.barriers import BARRIERS
from mortaff.model.brackets import BRACKETS
from mortaff.model.income_groups import QUINTILES
from mortaff.model.tally import ELIGIBLE, Tally, Who
from mortaff.model.target_prices import PERCENTILES
from mortaff.results.indicators.measures import (
    Gini,
    Less,
    LowestIncome,
    Measure,
    Other,
    Ratio,
    TargetPrice,
    Total,
)
from mortaff.sentences import message
from mortaff.study.declarations import Unit

BRACKET_LABELS = {
    "none": message("No home"),
    "low": message("Low-priced home"),
    "modest": message("Modest home"),
    "median": message("Median home"),
}
KIND_LABELS = {
    "children": message("Families with children"),
    "single": message("People living alone"),
    "other": message("Other households"),
}
QUINTILE_LABELS = dict(
    zip(
        QUINTILES,
        (
            message("Poorest fifth"),
            message("Second fifth"),
            message("Middle fifth"),
            message("Fourth fifth"),
            message("Richest fifth"),
        ),
        strict=True,
    )
)
# A short label, and the meaning.
BARRIER_WORDS = {
    # Translators: why households cannot buy: a label, and words that go on from "households that".
    "no_intention": (message("No intention to move"), message("do not intend to move")),
    "value_gap": (
        message("Too small a step up"),
        message("can pay the low price, but cannot improve enough on the home they own"),
    ),
    "age": (message("Age limits"), message("fail the lender's age test")),
    "credit": (message("Credit history"), message("are refused for their credit history")),
    "down_payment": (
        message("Down payment"),
        message("could meet the payments on a low-priced home, but lack the cash"),
    ),
    "income": (
        message("Income"),
        message("have the cash for a low-priced home, but cannot meet the payments"),
    ),
    "both": (
        message("Down payment and income"),
        message("lack both the cash and the income for a low-priced home"),
    ),
    "loan_limits": (
        message("Limits on loan size"),
        message("have the cash and the income, but the loan they need is outside the product's limits"),
    ),
}

# What summaries, breakdowns and what-if tables show.
HEADLINE = (
    "households", "buyer_share", "renter_buyer_share", "buyer_share_with_base", "enough_income_share",
    "median_share", "modest_share", "low_share", "loan_share", "loan_volume", "loan_average",
    "loan_volume_gini", "budget_total", "new_owners", "cost_per_new_owner", "access_gain", "upgrade_gain",
    "cost_per_new_buyer", "deadweight_share", "budget_gini",
)  # fmt: skip
SHOCK = "payment_shock_share"


@dataclass(frozen=True)
class Indicator:
    name: str
    label: str
    unit: Unit
    meaning: str
    measure: Measure
    # The label under its section's title, where that title says the rest.
    short_label: str = ""
    section: str = ""
    topic: str = ""
    subsidised_only: bool = False


_HOMES = tuple(PERCENTILES)
_ALL = Who()
_BORROWERS = Who(borrows=(True,))
_BUYERS = Who(outcome=_HOMES)
_BUYING_BORROWERS = Who(outcome=_HOMES, borrows=(True,))
_SUBSIDISED = Who(outcome=_HOMES, eligible=(True,))
_NEW_BUYERS = Who(outcome=_HOMES, before=("none",))
_UPGRADERS = Who(before=_HOMES, rises=True)


def _count(who: Who) -> Total:
    return Total("households", who)


def _share(who: Who, of: Who = _ALL) -> Ratio:
    return Ratio(_count(who), _count(of))


def _low_income_share(who: Who) -> Ratio:
    return Ratio(_count(who).within("low_income"), _count(who))


def _by_kind(name: str, label: str, who: Who, that: str, counted: str = "households") -> Iterator[Indicator]:
    yield Indicator(
        name,
        label,
        Unit.SHARE,
        f"Share of households that {that}.",
        Ratio(Total(counted, who), _count(_ALL)),
        "All households",
    )
    for kind, words in KIND_LABELS.items():
        share = Ratio(Total(counted, replace(who, kind=(kind,))), _count(Who(kind=(kind,))))
        yield Indicator(
            f"{name}_{kind}",
            f"{label}: {words.lower()}",
            Unit.SHARE,
            f"Share of {words.lower()} that {that}.",
            share,
            words,
        )


def _by_quintile(name: str, label: str, unit: Unit, total: Total) -> Iterator[Indicator]:
    for quintile, words in QUINTILE_LABELS.items():
        meaning = f"{label} in the {words.lower()} of households by income."
        yield Indicator(
            f"{name}_{quintile}", f"{label}: {words.lower()}", unit, meaning, total.within(quintile), words
        )
    meaning = f"{label} across the fifths: −0.8 is all in the poorest, 0 is even, 0.8 all in the richest."
    yield Indicator(f"{name}_gini", f"{label}: Gini", Unit.GINI, meaning, Gini(total), "Gini")


def _lending() -> Iterator[Indicator]:
    loans = Total("loan", _BORROWERS)
    yield Indicator("households", "Households", Unit.COUNT, "Households in the case.", _count(_ALL))
    yield Indicator(
        "loan_volume", "Loan volume", Unit.MONEY, "Sum of the largest loans that households can get.", loans
    )
    yield Indicator(
        "purchasing_power",
        "Purchasing power",
        Unit.MONEY,
        "Sum of the highest prices that households can pay.",
        Total("power", _ALL),
    )
    yield Indicator(
        "loan_average", "Average loan", Unit.MONEY, "Loan per borrower.", Ratio(loans, _count(_BORROWERS))
    )
    yield Indicator(
        "loan_ltv",
        "Average loan-to-value",
        Unit.SHARE,
        "Borrowers' loans over their purchasing power.",
        Ratio(loans, Total("power", _BORROWERS)),
    )
    yield Indicator(
        "loan_low_income_share",
        "Low-income share of borrowers",
        Unit.SHARE,
        "Share of borrowers that are low-income.",
        _low_income_share(_BORROWERS),
    )


def _bracket(bracket: str) -> Iterator[Indicator]:
    home = BRACKET_LABELS[bracket]
    inside, borrowers = Who(outcome=(bracket,)), Who(outcome=(bracket,), borrows=(True,))
    loans = Total("loan", borrowers)
    figures: list[tuple[str, str, Unit, str, Measure]] = [
        (
            "price",
            "Price",
            Unit.MONEY,
            f"Target price: the {PERCENTILES[bracket] * 100:.0f}th percentile, or as typed, after any price "
            "change.",
            TargetPrice(bracket),
        ),
        (
            "share",
            "Share of households",
            Unit.SHARE,
            "Share of households for which this is the dearest home within reach.",
            _share(inside),
        ),
        (
            "with_loan_share",
            "Share with a loan",
            Unit.SHARE,
            "Share of the bracket that borrows.",
            _share(borrowers, inside),
        ),
        (
            "low_income_share",
            "Low-income share",
            Unit.SHARE,
            "Share of the bracket that is low-income.",
            _low_income_share(inside),
        ),
        ("loan_volume", "Loan volume", Unit.MONEY, "Sum of loans in the bracket.", loans),
        ("demand", "Demand", Unit.MONEY, "Sum of purchasing power in the bracket.", Total("power", inside)),
        (
            "loan_average",
            "Average loan",
            Unit.MONEY,
            "Loan per borrower in the bracket.",
            Ratio(loans, _count(borrowers)),
        ),
        (
            "ltv",
            "Average loan-to-value",
            Unit.SHARE,
            "Loans over purchasing power, for the bracket's borrowers.",
            Ratio(loans, Total("power", borrowers)),
        ),
        (
            "income_min",
            "Lowest monthly income",
            Unit.MONEY,
            "The lowest income in the bracket, ignoring weights of zero.",
            LowestIncome(bracket),
        ),
        (
            "income_mean",
            "Mean monthly income",
            Unit.MONEY,
            "The mean income in the bracket.",
            Ratio(Total("income", inside), _count(inside)),
        ),
    ]
    for suffix, label, unit, meaning, measure in figures:
        yield Indicator(f"{bracket}_{suffix}", f"{home}: {label.lower()}", unit, meaning, measure, label)


def _buying() -> Iterator[Indicator]:
    yield Indicator(
        "renter_buyer_share",
        "Renters who can buy",
        Unit.SHARE,
        "Of the households that do not own their home, the share that can buy at least a low-priced one.",
        Ratio(Total("renters", _BUYERS), Total("renters", _ALL)),
    )
    yield Indicator(
        "enough_income_share",
        "Have the income for a low-priced home",
        Unit.SHARE,
        "Share of households whose payment covers the loan on a low-priced home at the highest "
        "loan-to-value, whatever their cash, age or credit. A grant that is a share of the loan can raise "
        "that loan-to-value, and so lower this share.",
        Ratio(Other("enough_income", _ALL), _count(_ALL)),
    )
    yield Indicator(
        "buyer_share_with_base",
        "Can buy with this product or the first",
        Unit.SHARE,
        "Share of households that can buy under this product or under the study's first.",
        Ratio(Other("with_base", _ALL), _count(_ALL)),
    )


def _barriers() -> Iterator[Indicator]:
    for barrier in BARRIERS:
        label, words = BARRIER_WORDS[barrier]
        yield Indicator(
            f"barrier_{barrier}",
            f"Barrier: {label.lower()}",
            Unit.SHARE,
            f"Share of households that {words}.",
            _share(Who(outcome=(barrier,))),
            label,
        )


def _budget() -> Iterator[Indicator]:
    yield Indicator(
        "budget_total",
        "Subsidy cost",
        Unit.MONEY,
        "Cost over all buyers, in present value: a one-off total, and not a year's.",
        Total("cost", _SUBSIDISED),
    )
    for bracket in _HOMES:
        home = BRACKET_LABELS[bracket].lower()
        cost = Total("cost", replace(ELIGIBLE, outcome=(bracket,)))
        yield Indicator(
            f"budget_{bracket}",
            f"Subsidy cost: {home}s",
            Unit.MONEY,
            f"Cost over the buyers of a {home}.",
            cost,
        )
    yield Indicator(
        "budget_potential",
        "Cost if every eligible household drew it",
        Unit.MONEY,
        "Cost over all eligible households, buyers or not.",
        Total("cost", ELIGIBLE),
    )
    yield Indicator(
        "budget_interest",
        "Rate cut's part of that cost",
        Unit.MONEY,
        "Present value of the rate cut over all eligible households.",
        Total("interest", ELIGIBLE),
    )
    yield Indicator(
        "budget_no_trading_down",
        "Subsidy cost if nobody buys a cheaper home to qualify",
        Unit.MONEY,
        "The part of the subsidy cost paid to households that can pay at least as much with the subsidy as "
        "without it.",
        Less(Total("cost", _SUBSIDISED), Other("traded_down", _SUBSIDISED)),
    )


def _benefit() -> Iterator[Indicator]:
    gains = {
        "access_gain": ("New buyers", _NEW_BUYERS, "can buy only with the subsidy"),
        "upgrade_gain": ("Buyers who move up", _UPGRADERS, "could buy already, and reach a dearer bracket"),
    }
    for name, (label, who, that) in gains.items():
        poor = replace(who, income="low_income")
        yield Indicator(
            name,
            f"{label}, as a share of households",
            Unit.SHARE,
            f"Share of households that {that}.",
            _share(who),
        )
        yield Indicator(
            f"{name}_low_income",
            f"{label} on low incomes, as a share of households",
            Unit.SHARE,
            f"Share of households that are low-income and {that}.",
            _share(poor),
        )
        yield Indicator(
            f"{name}_low_income_share",
            f"Low-income share of {label.lower()}",
            Unit.SHARE,
            f"Low-income share of those that {that}.",
            _low_income_share(who),
        )
    budget = Total("cost", _SUBSIDISED)
    yield Indicator(
        "cost_per_new_buyer",
        "Cost per new buyer",
        Unit.MONEY,
        "Subsidy cost per household that can buy only with it.",
        Ratio(budget, _count(_NEW_BUYERS)),
    )
    new_owners = Total("renters", _NEW_BUYERS)
    yield Indicator(
        "new_owners",
        "New owners",
        Unit.COUNT,
        "Households that own no home, and can buy only with the subsidy.",
        new_owners,
    )
    yield Indicator(
        "cost_per_new_owner",
        "Cost per new owner",
        Unit.MONEY,
        "Subsidy cost over its new owners.",
        Ratio(budget, new_owners),
    )
    unmoved = Total("cost", replace(_SUBSIDISED, rises=False))
    yield Indicator(
        "deadweight_share",
        "Deadweight share of the cost",
        Unit.SHARE,
        "Part of the cost paid to buyers whose bracket does not rise.",
        Ratio(unmoved, budget),
    )
    yield Indicator(
        "already_able_share",
        "Share of the cost paid to those who could buy anyway",
        Unit.SHARE,
        "Part of the cost paid to households that can buy some home without the subsidy.",
        Ratio(Total("cost", replace(_SUBSIDISED, before=_HOMES)), budget),
    )
    yield Indicator(
        "payment_shock_share",
        "Recipients over the payment limit when the help ends",
        Unit.SHARE,
        "Of those who draw the subsidy, the share who cannot meet the payments, on today's income, just "
        "after a rate cut ends or a second loan's instalments begin.",
        Ratio(Other("shock", _SUBSIDISED), Total("recipients", _SUBSIDISED)),
    )
    yield Indicator(
        "second_loan_due",
        "Second loans that fall due at once",
        Unit.MONEY,
        "What those who draw the subsidy owe in all when a second loan that has no instalments ends. It is "
        "not discounted.",
        Other("due", _SUBSIDISED),
    )


def _moves() -> Iterator[Indicator]:
    for before in BRACKETS:
        for after in BRACKETS:
            who = Who(before=(before,), outcome=BARRIERS if after == "none" else (after,))
            was, becomes = BRACKET_LABELS[before].lower(), BRACKET_LABELS[after].lower()
            meaning = f"Households whose bracket is {before} without the subsidy and {after} with it."
            yield Indicator(
                f"move_{before}_{after}", f"From {was} to {becomes}", Unit.COUNT, meaning, _count(who)
            )


def _declare() -> Iterator[Indicator]:
    for_all = [
        ("Loans", "Lending", _lending()),
        (
            "Loans",
            "Share that can get a loan",
            _by_kind("loan_share", "Can get a loan", _BORROWERS, "can get a loan"),
        ),
        (
            "Affordability",
            "Share that can buy a home",
            _by_kind("buyer_share", "Can buy a home", _BUYERS, "can buy at least a low-priced home"),
        ),
        ("Affordability", "Renters, income and the choice of loans", _buying()),
        *(("Affordability", BRACKET_LABELS[bracket], _bracket(bracket)) for bracket in _HOMES),
        ("Barriers", "First barrier, as a share of households", _barriers()),
        (
            "Distribution",
            "Loan volume",
            _by_quintile("loan_volume", "Loan volume", Unit.MONEY, Total("loan", _BORROWERS)),
        ),
        (
            "Distribution",
            "Borrowers",
            _by_quintile("loan_count", "Borrowers", Unit.COUNT, _count(_BORROWERS)),
        ),
        (
            "Distribution",
            "Buyers' loan volume",
            _by_quintile(
                "buyer_loan_volume", "Buyers' loan volume", Unit.MONEY, Total("loan", _BUYING_BORROWERS)
            ),
        ),
        (
            "Distribution",
            "Buyers with a loan",
            _by_quintile("buyer_loan_count", "Buyers with a loan", Unit.COUNT, _count(_BUYING_BORROWERS)),
        ),
    ]
    for_subsidised = [
        ("Subsidy", "What it costs", _budget()),
        ("Subsidy", "What it buys", _benefit()),
        (
            "Subsidy",
            "Share that buys with the subsidy",
            _by_kind(
                "subsidised_share",
                "Buy with the subsidy",
                _SUBSIDISED,
                "are eligible and can buy with it",
                "recipients",
            ),
        ),
        (
            "Distribution",
            "Subsidy cost",
            _by_quintile("budget", "Subsidy cost", Unit.MONEY, Total("cost", _SUBSIDISED)),
        ),
        ("Transitions", "Households by bracket, without and with the subsidy", _moves()),
    ]
    for subsidised_only, sections in ((False, for_all), (True, for_subsidised)):
        for topic, section, indicators in sections:
            for each in indicators:
                short_label = each.short_label or each.label
                yield replace(
                    each,
                    short_label=short_label,
                    section=section,
                    topic=topic,
                    subsidised_only=subsidised_only,
                )


INDICATORS = {indicator.name: indicator for indicator in _declare()}


def indicators_for(subsidised: bool) -> list[Indicator]:
    return [each for each in INDICATORS.values() if subsidised or not each.subsidised_only]


def headline_indicators(subsidised: bool, *, shock: bool = False) -> list[Indicator]:
    """`shock` puts `payment_shock_share` beside the cost."""
    names = list(HEADLINE)
    if shock:
        names.insert(names.index("budget_total") + 1, SHOCK)
    return [INDICATORS[name] for name in names if subsidised or not INDICATORS[name].subsidised_only]


def values_of(tally: Tally, subsidised: bool) -> dict[str, float]:
    return {each.name: each.measure.value(tally) for each in indicators_for(subsidised)}
