"""A cost, with the higher one beside it where the model's two methods differ."""

from mortaff.results.analyses.variants import Figures, has_cost
from mortaff.results.conclusions import Offer, higher_cost, other_owners
from mortaff.sentences import Estimate, Sentence
from mortaff.study.product import Product
from mortaff.study.settings import Method


def cost_in_words(offer: Offer, budget: float | None = None) -> Sentence:
    return bounded_cost(offer.product, offer.figures, offer["budget_total"].margin, budget)


def bounded_cost(product: Product, figures: Figures, margin: float, budget: float | None) -> Sentence:
    cost = cost_of(figures, margin, budget)
    # With a higher one beside it, the first is no ceiling.
    return cost if higher_cost(figures, budget) else bounded(product, figures, cost)


def bounded(product: Product, figures: Figures, cost: Sentence) -> Sentence:
    """With "up to" only where it is a ceiling. It fits after "costs" and "for"."""
    if not has_cost(figures):
        # Translators: this, "up to {cost}" and "about {cost}" fill {cost}, after "costs" or "for".
        return Sentence("nothing on balance")
    return Sentence("up to {cost}" if product.budget_is_a_ceiling else "about {cost}", cost=cost)


def cost_of(figures: Figures, margin: float, budget: float | None) -> Sentence:
    cost, higher = Estimate(figures["budget_total"], margin), higher_cost(figures, budget)
    if higher is None:
        return Sentence("{cost:money}", cost=cost)
    return Sentence(
        "{cost:money} (to be safe, set aside {higher:money})", cost=cost, higher=Estimate(higher, margin)
    )


# By the study's method, and whether the subsidy is a percentage grant.
_OTHER_WAY = {
    # Translators: these four end the sentence "{name} would cost up to ... {how}."
    ("published", True): Sentence(
        "if the law made it a share of the home's price instead, paid on top of the loan"
    ),
    ("exact", True): Sentence(
        "if the law instead made it a share of the loan, and it only eased the down payment"
    ),
    ("published", False): Sentence("if counted with exact fees and insurance"),
    ("exact", False): Sentence("if counted with approximate fees and insurance"),
}


def the_other_way(
    product: Product, method: Method, name: object, figures: Figures, margin: float
) -> Sentence:
    """What the other method makes of a subsidy, and why. `margin` is that of its cost."""
    template = (
        "{name} would cost up to {other:money} and not {own:money} {how}."
        if other_owners(figures) is None
        else "{name} would cost up to {other:money} and not {own:money}, and make {then:count} new owners "
        "and not {now:count}, {how}."
    )
    return Sentence(
        template,
        name=name,
        how=_OTHER_WAY[method, bool(product.grant_rate)],
        own=Estimate(figures["budget_total"], margin),
        other=Estimate(figures["other_cost"], margin),
        now=Estimate.rough(figures["new_owners"]),
        then=Estimate.rough(figures["other_owners"]),
    )
