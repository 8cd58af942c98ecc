"""Excel's number formats for figures."""

from mortaff.study.declarations import Unit

_BY_UNIT = {
    Unit.MONEY: "#,##0",
    Unit.COUNT: "#,##0",
    Unit.SHARE: "0.0%",
    Unit.GINI: "0.000",
}
# Interest rates and fees need the second decimal that shares of households do not.
RATE_FORMAT = "0.00%"
# The end of a format that counts in each.
THOUSANDS, MILLIONS, BILLIONS = '," k"', ',," m"', ',,," bn"'


def number_format(unit: Unit) -> str:
    return _BY_UNIT.get(unit, "General")


def scaled_format(largest: float) -> str:
    """For amounts in millions or billions. The cell keeps every digit."""
    for scale, suffix in ((1e9, BILLIONS), (1e6, MILLIONS)):
        if largest >= scale:
            return ("#,##0.0" if largest >= 10 * scale else "0.00") + suffix
    return number_format(Unit.MONEY)


def rounded_format(amount: float, *, has_billions: bool) -> str:
    """As `scaled_format`, for an amount that is rounded already: it adds no zero that would claim a digit."""
    for scale, suffix in ((1e9, BILLIONS), (1e6, MILLIONS)):
        if abs(amount) >= scale and (has_billions or suffix != BILLIONS):
            decimals = len(f"{amount / scale:.2f}".rstrip("0").partition(".")[2])
            return "#,##0" + ("." + "0" * decimals) * bool(decimals) + suffix
    return number_format(Unit.MONEY)


def axis_format(unit: Unit, largest: float) -> str:
    """Large amounts are shortened, so that their digits do not crowd out the chart."""
    if unit is Unit.SHARE:
        return "0%" if largest >= 0.06 else "0.0%"
    if largest >= 1e10:
        return f"#,##0.0{BILLIONS}"
    return f"#,##0{MILLIONS}" if largest >= 1e7 else number_format(unit)
