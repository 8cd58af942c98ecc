"""What a subsidy's cost leaves out: payments that jump, a loan that falls due, and why it may show none."""

from collections.abc import Iterator, Mapping
from math import nan

from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence
from mortaff.study.product import Product

# From this share of recipients, a jump in payments is a main risk.
GRAVE_SHOCK = 0.1
TRADING_DOWN = Sentence(
    "A household that could pay more is counted as buying a cheaper home to qualify. Not all would."
)
SECOND_LOANS = Sentence(
    "A second loan's cost is what is lent less its repayments, so the state must find more at the start."
)
# By whether it has a cut that ends, and a second loan that is deferred.
_WHEN = {
    # Translators: these clauses fill {when}.
    (True, False): Sentence("once the rate cut ends"),
    (False, True): Sentence("once the second loan's instalments begin"),
}
_EITHER = Sentence("once the rate cut ends or the second loan's instalments begin")


def payment_shock(product: Product, name: object, figures: Mapping[str, float]) -> Iterator[Sentence]:
    if (share := figures.get("payment_shock_share", nan)) > 0:
        yield Sentence(
            "Under {name}, {share:share} of recipients would face payments above the lender's limit for "
            "today's income {when}.",
            name=name,
            share=Estimate(share, WHOLE_PER_CENT),
            when=when_payments_jump(product),
        )


def when_payments_jump(*products: Product) -> Sentence:
    ends = any(each.rate_subsidy_years is not None for each in products)
    return _WHEN.get((ends, any(each.second_loan_deferral for each in products)), _EITHER)


def falling_due(name: object, figures: Mapping[str, float], *, guessed: bool = False) -> Iterator[Sentence]:
    if (due := figures.get("second_loan_due", nan)) > 0:
        yield Sentence(
            "Under {name}, recipients must repay as much as {due:money}, depending on savings, at once when "
            "their second loans end. Whether they can is not tested."
            if guessed
            else "Under {name}, recipients must repay {due:money} at once when their second loans end. "
            "Whether they can is not tested.",
            name=name,
            due=Estimate(due),
        )


def why_no_cost(product: Product, name: object, *guesses: Mapping[str, float]) -> Sentence:
    """`guesses` are its figures, under each guess at savings where there are several."""
    if not product.second_loan:
        template = (
            "{name} shows no cost, and so has no rank or shares: its terms charge the state nothing for "
            "these purchases."
        )
    elif any(each["budget_total"] < 0 for each in guesses):
        template = (
            "{name} shows a cost below zero only because its second loan is assumed to earn more than the "
            "state pays for money. The money must still be lent, and defaults are not counted."
        )
    else:
        template = (
            "{name} shows no cost only because its second loan is assumed to earn what the state pays for "
            "money. The money must still be lent, and defaults are not counted."
        )
    return Sentence(template, name=name)
