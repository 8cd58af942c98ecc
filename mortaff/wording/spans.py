"""The range of a figure over the guesses at savings."""

from collections.abc import Sequence

from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence, message

_ONE = {
    "money": message("{least:money}"),
    "count": message("{least:count}"),
    "share": message("{least:share}"),
}
_SPAN = {
    "money": message("{least:money} to {most:money}"),
    "count": message("{least:count} to {most:count}"),
    "share": message("{least:share} to {most:share}"),
}


def span(values: Sequence[float], kind: str, worded: tuple[str, str] | None = None) -> Sentence:
    """To two digits. `kind` is money, count or share. `worded` are templates for one figure and for two."""
    least, most = (each if kind == "share" else Estimate.rough(each) for each in (min(values), max(values)))
    one, two = worded or (_ONE[kind], _SPAN[kind])
    return Sentence(one if f"{min(values):.2g}" == f"{max(values):.2g}" else two, least=least, most=most)


def whole_per_cents(shares: Sequence[float]) -> Sentence:
    least, most = (Estimate(each, WHOLE_PER_CENT) for each in (min(shares), max(shares)))
    is_one = round(least.value, 2) == round(most.value, 2)
    return Sentence((_ONE if is_one else _SPAN)["share"], least=least, most=most)
