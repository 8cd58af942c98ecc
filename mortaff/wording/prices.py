"""Where the target prices came from, in words."""

from collections.abc import Iterator

from mortaff.model.market import Market
from mortaff.sentences import Sentence

_TYPED = {
    "median": Sentence("The median price typed in the settings overrules that."),
    "modest": Sentence("The modest price typed in the settings overrules that."),
    "low": Sentence("The low price typed in the settings overrules that."),
}


def price_basis(market: Market) -> str:
    """In English numbers, as the notes on the data are."""
    return " ".join(map(str, price_origins(market)))


def price_origins(market: Market) -> Iterator[Sentence]:
    settings, sampled = market.settings, market.prices.sampled
    if not sampled:
        yield Sentence("Target prices were set by the analyst.")
    else:
        yield Sentence(
            "Target prices are the 50th, 25th and 10th percentiles of the dwelling values of {sampled:rows} "
            "owners in the survey, as no prices were given."
            if market.study.prices is None
            else "Target prices are the 50th, 25th and 10th percentiles of {sampled:rows} dwelling prices.",
            sampled=sampled,
        )
        yield from (said for home, said in _TYPED.items() if getattr(settings, f"{home}_price"))
    if settings.price_change:
        yield Sentence(
            "They and all dwelling values are then raised by {change:rate}."
            if settings.price_change > 0
            else "They and all dwelling values are then lowered by {change:rate}.",
            change=abs(settings.price_change),
        )
    if settings.prices_by_group:
        yield Sentence(
            "Each {group} is measured against its own prices, not these overall ones.",
            group=settings.breakdown_by,
        )


def target_prices(market: Market) -> Sentence:
    prices = market.prices
    return Sentence(
        "Overall, a median home costs {median:money}, a modest one {modest:money} and a low-priced one "
        "{low:money}."
        if market.settings.prices_by_group
        else (
            "A median home costs {median:money}, a modest one {modest:money} and a low-priced one "
            "{low:money}."
        ),
        median=prices.median,
        modest=prices.modest,
        low=prices.low,
    )
