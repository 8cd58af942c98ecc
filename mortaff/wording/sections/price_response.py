"""Prices that respond: what is assumed, who gains, who is priced out, and the limits of the sketch."""

from collections.abc import Iterator

from mortaff.results.analyses.price_response import PriceResponse
from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence
from mortaff.study.product import Product
from mortaff.wording.spans import span

TITLE = Sentence("If prices respond")
WHO_GAINS = Sentence(
    "Recipients gain if the subsidy is worth more to them than the rise, and all who own a home gain from "
    "its higher value. Buyers who get no subsidy pay more. The priced out can buy today with no subsidy, and "
    "then cannot."
)
SELLERS = Sentence("The rise leaves out the bidding of owners who sell, since each also frees a home.")
LIMITS = Sentence(
    "Supply is of housing by value, not of dwellings. Net new buyers are households able to buy, not "
    "purchases. The rise assumes that nobody buys a cheaper home to qualify, while the cost assumes that all "
    "do. For scale, Blackley (1999) puts the elasticity of new building in the United States between "
    "{least:number} and {most:number}.",
    least=0.8,
    most=3.7,
)


def assumed(response: PriceResponse, *, has_outlook: bool) -> Iterator[Sentence]:
    yield Sentence("A subsidy lets buyers pay more, and part of it goes into higher prices.")
    yield Sentence(
        "This is a long-run sketch on the analyst's own assumption, and no forecast: that prices {one:rate} "
        "higher bring forth {more:rate} more housing, an elasticity of supply of {elasticity:number}."
        if response.elasticity
        else "This is a long-run sketch on the analyst's own assumption, and no forecast: that higher prices "
        "bring forth no more housing, an elasticity of supply of 0.",
        one=0.01,
        more=response.elasticity / 100,
        elasticity=response.elasticity,
    )
    if has_outlook:
        yield Sentence(
            "The share of eligible buyers served is that of the budget's first year. The budget by year does "
            "not include the rise."
        )


def response_in_words(response: PriceResponse, product: Product, name: object) -> Iterator[Sentence]:
    guesses = response.guesses.values()
    answers = [each for each in guesses if each.products[product].has_answer]
    if not answers:
        yield Sentence(
            "For {name} there is no answer: without it no first-time buyer can buy, so there is no demand to "
            "measure a rise from.",
            name=name,
        )
        return
    found, today = (
        [each.of(product) for each in answers],
        [each.products[product].at_todays_prices for each in answers],
    )
    slots = {
        "name": name,
        "rise": span([each.price_rise for each in found], "share"),
        "brought": span([each.brought_in for each in found], "count"),
        "out": span([each.priced_out for each in found], "count"),
        "renters": span([each.renters_priced_out for each in found], "count"),
        "today": span([each.brought_in for each in today], "count"),
    }
    if not any(each.price_rise for each in found):
        template = "{name} would not raise prices: it adds nothing to the bids of first-time buyers."
    elif response.by_savings:
        template = (
            "Depending on savings, {name} would raise prices by {rise}, bring in {brought} households and "
            "price out {out}."
        )
    elif found[0].priced_out and f"{found[0].brought_in:.2g}" == f"{today[0].brought_in:.2g}":
        template = "{name} would raise prices by {rise}, bring in {brought} households and price out {out}."
    elif not found[0].priced_out:
        template = (
            "{name} would raise prices by {rise}. It would then bring in {brought} households, against "
            "{today} at today's prices, and price out nobody."
        )
    elif found[0].renters_priced_out < found[0].priced_out * (1 - WHOLE_PER_CENT):
        template = (
            "{name} would raise prices by {rise}. It would then bring in {brought} households, against "
            "{today} at today's prices, and price out {out}, of which {renters} own no home."
        )
    else:
        template = (
            "{name} would raise prices by {rise}. It would then bring in {brought} households, against "
            "{today} at today's prices, and price out {out} that own no home."
        )
    yield Sentence(template, **slots)
    if len(answers) < len(guesses):
        yield Sentence("Where the guess at savings lets no first-time buyer buy today, there is no answer.")
    if (share := max(each.sellers_share for each in today)) > 0:
        yield Sentence(
            "Owners who sell get up to {share:share} of its money, and their bidding is left out."
            if response.by_savings
            else "Owners who sell get {share:share} of its money, and their bidding is left out.",
            share=Estimate(share, WHOLE_PER_CENT),
        )
