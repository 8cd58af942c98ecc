"""What each subsidy costs, whom it brings in, and who gets the money."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import nan

from mortaff.results.analyses.variants import Figures, has_cost, helps_at_no_cost
from mortaff.results.indicators.catalogue import indicators_for
from mortaff.results.results import METHODS_DIFFER, Results
from mortaff.sentences import Sentence, message
from mortaff.study.product import Product
from mortaff.wording.costs import bounded, the_other_way
from mortaff.wording.later_payments import falling_due, payment_shock, why_no_cost
from mortaff.wording.numbers import Numbers
from mortaff.wording.readout import Readout
from mortaff.wording.sections.buying import NAMED

SUBSIDIES_EXPLAINED = Sentence(
    "Each household is assessed twice, with the subsidy and with the same product without it. A new buyer "
    "can buy only with the subsidy, and a new owner is a new buyer that owns no home today. The cost is what "
    "all eligible buyers would draw, with any later payments at their present value. Deadweight is the part "
    "of it paid to buyers who would reach the same price bracket anyway."
)


@dataclass(frozen=True)
class Effect:
    """A subsidy in the headline case. Costs and new owners are rounded to what their margins support."""

    product: Product
    cost: float
    # By the other method, where that is over 5% higher.
    higher_cost: float | None
    new_buyers: float
    new_owners: float
    # The new buyers that own a home already.
    movers: float
    cost_per_new_owner: float
    deadweight: float
    # The share of the money that goes to the poorest two fifths.
    to_poorest: float
    # Every indicator, unrounded.
    figures: Figures

    @property
    def has_cost(self) -> bool:
        return has_cost(self.figures)


def effect_of(results: Results, product: Product) -> Effect:
    def value(indicator: str) -> float:
        return results.value(product.name, indicator)

    def rounded(figure: float, indicator: str) -> float:
        margins = results.margins
        return Numbers.supported(
            figure, margins.margin((product.name, results.case, indicator)) if margins else nan
        )

    figures = {each.name: value(each.name) for each in indicators_for(True)}
    cost, other = value("budget_total"), results.other_budgets.get(product.name, nan)
    is_paid = has_cost(figures)
    buyers, owners = value("access_gain") * value("households"), value("new_owners")
    return Effect(
        product,
        rounded(cost, "budget_total"),
        rounded(other, "budget_total") if other > cost * (1 + METHODS_DIFFER) else None,
        buyers,
        rounded(owners, "new_owners"),
        buyers - owners if buyers - owners > 1e-9 * buyers else 0.0,
        rounded(value("cost_per_new_owner"), "cost_per_new_owner") if is_paid else nan,
        value("deadweight_share") if is_paid else nan,
        (value("budget_q1") + value("budget_q2")) / cost if is_paid else nan,
        figures,
    )


def are_ceilings(results: Results) -> bool:
    """Whether every subsidy's cost may be called one."""
    return all(
        each.budget_is_a_ceiling and not helps_at_no_cost(effect_of(results, each).figures)
        for each in results.subsidised
    )


def subsidy_findings(readout: Readout) -> list[list[Sentence]]:
    """A paragraph for each subsidy, or one for them all where they are many."""
    effects = [effect_of(readout.results, product) for product in readout.subsidised]
    if len(effects) <= NAMED:
        return [list(_of_one(readout, effect)) for effect in effects]
    subsidies = readout.subsidised
    return [
        [*_extremes(readout, effects), *higher_costs(readout, subsidies)],
        beyond_costs(readout, subsidies),
    ]


def beyond_costs(readout: Readout, products: Sequence[Product]) -> list[Sentence]:
    """To stand wherever these products' costs are given. Of many, the gravest of each kind."""
    effects = [effect_of(readout.results, product) for product in products if product.subsidised]

    def by(indicator: str) -> list[tuple[Product, Figures]]:
        ranked = sorted(
            (each for each in effects if each.figures[indicator] > 0),
            key=lambda each: -each.figures[indicator],
        )
        return [(each.product, each.figures) for each in ranked[:NAMED]]

    free = [each for each in effects if helps_at_no_cost(each.figures)]
    return [
        *(why_no_cost(each.product, readout.name(each.product), each.figures) for each in free[:NAMED]),
        *(
            said
            for each, figures in by("payment_shock_share")
            for said in payment_shock(each, readout.name(each), figures)
        ),
        *(
            said
            for each, figures in by("second_loan_due")
            for said in falling_due(readout.name(each), figures)
        ),
    ]


def higher_costs(readout: Readout, products: Sequence[Product]) -> list[Sentence]:
    """To stand wherever these products' costs are given. Of many, the widest gaps."""
    effects = (effect_of(readout.results, product) for product in products if product.subsidised)
    gaps = [(each.higher_cost - each.cost, each) for each in effects if each.higher_cost is not None]
    widest = [each for _, each in sorted(gaps, key=lambda gap: -gap[0])]
    said = [_higher(readout, each) for each in widest[: NAMED if len(widest) <= NAMED else 1]]
    if len(widest) > NAMED:
        said.append(
            Sentence.counting(
                "{count:rows} other subsidy also costs over 5% more when counted the other way.",
                "{count:rows} other subsidies also cost over 5% more when counted the other way.",
                count=len(widest) - 1,
            )
        )
    return said


def _higher(readout: Readout, effect: Effect) -> Sentence:
    product = effect.product
    figures = {name: readout.value(product, name) for name in ("budget_total", "new_owners")}
    figures |= readout.results.other_figures[product.name]
    margin = readout.margin(product, "budget_total")
    return the_other_way(product, readout.settings.method, readout.name(product), figures, margin)


def _of_one(readout: Readout, effect: Effect) -> Iterator[Sentence]:
    product = effect.product
    yield Sentence(
        _outcome(effect),
        product=readout.name(product),
        cost=bounded(product, effect.figures, Sentence("{cost:money}", cost=effect.cost)),
        owners=effect.new_owners,
        buyers=effect.new_buyers,
        each=effect.cost_per_new_owner,
    )
    if effect.new_owners and readout.thin(product, "cost_per_new_owner"):
        sampled = readout.results.figure(product, "cost_per_new_owner").sampled
        yield Sentence("That rests on few sampled households: {sampled:rows}.", sampled=sampled)
    if effect.new_owners and effect.movers:
        yield Sentence(
            "Its other new buyers, {share:share} of the whole, own a home already.",
            share=effect.movers / effect.new_buyers,
        )
    yield from beyond_costs(readout, [product])
    if effect.has_cost:
        yield Sentence(
            "The poorest two fifths of all households get {poorest:share} of the money, and "
            "{deadweight:share} of the money is deadweight.",
            poorest=effect.to_poorest,
            deadweight=effect.deadweight,
        )
    if effect.higher_cost is not None:
        yield _higher(readout, effect)


def _outcome(effect: Effect) -> str:
    if not (effect.cost or effect.new_buyers or helps_at_no_cost(effect.figures)):
        return message("{product} pays out nothing here, and brings in no new buyer.")
    if not effect.new_buyers:
        return message("{product} costs {cost}, and brings in no new buyer.")
    if not effect.new_owners:
        return message(
            "{product} costs {cost}, and brings in no new owner: all its new buyers "
            "({buyers:count}) own a home already."
        )
    if effect.new_owners < 1.5:
        return message("{product} costs {cost}, and brings in {owners:count} new owner.")
    if not effect.has_cost:
        return message("{product} costs {cost}, and brings in {owners:count} new owners.")
    return message("{product} costs {cost}, and brings in {owners:count} new owners, at {each:money} each.")


# By figure: where the subsidies differ, and where they do not.
_EXTREMES = {
    "deadweight": (
        message(
            "In this sample, deadweight is lowest under {first} ({low:share}) and highest under {last} "
            "({high:share})."
        ),
        message("Deadweight is {low:share} under each subsidy that pays anything."),
    ),
    "to_poorest": (
        message(
            "The poorest two fifths of all households get the smallest share of the money under {first} "
            "({low:share}), and the largest under {last} ({high:share})."
        ),
        message("The poorest two fifths of all households get {low:share} of the money under each."),
    ),
}


def _extremes(readout: Readout, effects: Sequence[Effect]) -> Iterator[Sentence]:
    paying = [effect for effect in effects if effect.has_cost]
    for figure, templates in _EXTREMES.items() if paying else ():
        values = {effect.product: getattr(effect, figure) for effect in paying}
        first, last = (end(values, key=values.__getitem__) for end in (min, max))
        low, high = values[first], values[last]
        alike = round(low, 3) == round(high, 3)
        yield Sentence(
            templates[alike], first=readout.name(first), last=readout.name(last), low=low, high=high
        )
