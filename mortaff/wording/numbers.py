"""Money, shares and counts as a reader wants them, in the study's currency and locale."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal, localcontext
from math import floor, inf, isfinite, log10
from typing import TYPE_CHECKING, Any

from babel import Locale, UnknownLocaleError
from babel.numbers import (
    format_decimal,
    get_currency_name,
    get_currency_symbol,
    get_decimal_symbol,
    get_group_symbol,
)

from mortaff.languages.finding import ENGLISH
from mortaff.sentences import WHOLE_PER_CENT, Estimate, Remark, Sentence, Translator, message, together
from mortaff.study.declarations import Unit
from mortaff.wording.direction import RIGHT_MARK, closed, set_apart, set_right_to_left, with_digits
from mortaff.wording.names import inline, quoted_name

if TYPE_CHECKING:
    from mortaff.study.settings import Settings

BLANK = "–"
_SPACE = "\u00a0"
_SCALES = {
    # Translators: short for a million millions (10^12), after a figure in a table, chart or amount of money.
    1e12: message("tn"),
    # Translators: short for a thousand millions (10^9), after a figure. Not "billion" in French or Spanish.
    1e9: message("bn"),
    # Translators: short for millions (10^6), after a figure in a table, chart or amount of money.
    1e6: message("m"),
}
# Translators: short for thousands, after a figure in a sheet.
_THOUSANDS = message("k")
# Sums of weights miss 0 and 1 by about this much.
_ROUNDING = 1e-12
# Signs that only one currency has. Any other currency goes by its code.
_OWN_SIGNS = frozenset("€₽₹₴₪₫₸₺₼₾₦₲֏₭₮฿৳៛")
# A translation writes "{buyers:count} [de ]ménages" for 1,2 million de ménages and 48 200 ménages.
_AFTER_MILLIONS = re.compile(r"(\{(\w+):count\}\s*)\[([^][{}]*)\]")
_ENGLISH_NUMBER = re.compile(r'("[^"]*")|(?<![\w.,])(?:\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+\.\d+)(?![\w]|[.,]\w)')


class Numbers:
    """Each method gives a dash for a blank, and never shows as zero an estimate that is not."""

    def __init__(
        self,
        settings: "Settings",
        *,
        tenths: bool = False,
        products: Sequence[str] = (),
        english: bool = False,
    ) -> None:
        """`tenths` writes 200.4 m where three digits would give 200 m. `products` are the study's names.
        `english` is for the analyst, whatever the study's language."""
        self._settings = settings
        self.language = ENGLISH if english else settings.language
        self.is_english = self.language == ENGLISH
        self._translate: Translator | None = None
        if not self.is_english:
            from mortaff.languages.translation import translation

            self._translate = translation(self.language).template
        self._products = products
        self._tenths = tenths
        spoken = _locale_of(self.language)
        locale = Locale.parse(settings.locale.replace("-", "_")) if settings.locale else spoken
        # Months and currencies have other names in Syria than in Egypt, and in Portugal than in Brazil.
        self._spoken = locale if self._translate and locale.language == spoken.language else spoken
        self.has_billions = not self._translate or _has_billions(self._spoken)
        self.right_to_left = self._translate is not None and spoken.text_direction == "rtl"
        self.has_arabic_digits = (
            self.right_to_left
            and bool(settings.locale and locale.territory)
            and locale.default_numbering_system == "arab"
        )
        self._mark, self._separator = get_decimal_symbol(locale), get_group_symbol(locale)
        self._grouping = locale.decimal_formats[None]
        self._percent = _affixes(locale.percent_formats[None].pattern)
        self.currency = inline(settings.currency or "")
        # For a heading: "Argentine pesos (ARS)". Empty where the study names none.
        self.currency_name = _currency_name(self.currency, self._spoken)
        self._money = _currency_affixes(self.currency, locale)
        if self.right_to_left and self.currency:
            # Or a Latin code would take the next figure into itself.
            self._money = self._money.replace("{}", RIGHT_MARK + "{}") + RIGHT_MARK

    def number(self, value: float, decimals: int = 0) -> str:
        """1,234.50: a fixed number of decimals."""
        if not isfinite(value):
            return BLANK
        whole, _, fraction = f"{abs(value):.{decimals}f}".partition(".")
        # Babel takes a pair of Swiss apostrophes for quotes, and drops them.
        with localcontext(prec=len(whole) + 10):
            grouped = format_decimal(whole, self._grouping, locale="en").replace(",", self._separator)
        return _sign(round(value, decimals)) + grouped + (self._mark + fraction if fraction else "")

    def plain(self, value: float) -> str:
        """4.5: a number as it was typed, with no trailing zeros."""
        exact = format(Decimal(f"{value:.12g}"), "f") if abs(value) < 1e12 else ""
        return self.number(value, len(exact.partition(".")[2]))

    def short(self, value: float) -> str:
        """1.24 bn or 48,213: money, where a heading gives the currency."""
        if not isfinite(value):
            return BLANK
        hundreds = len(f"{abs(value):.0f}") % 3 == 0
        rounded = _significant(value, 4 if self._tenths and hundreds else 3)
        for scale in _SCALES:
            if abs(rounded) >= scale and (self.has_billions or scale != 1e9):
                return f"{self.plain(rounded / scale)}{_SPACE}{self.scale_name(scale)}"
        return self.number(value) if abs(value) >= 100 else self.plain(rounded)

    def scale_name(self, scale: float) -> str:
        """k, m, bn or tn, for 1e3, 1e6, 1e9 or 1e12."""
        return self.say(Sentence(_SCALES.get(scale, _THOUSANDS)))

    def count(self, value: float) -> str:
        """1.24 m or 48,200: an estimated number of households, to three digits."""
        if 0 < value < 0.5:
            return "<1"
        return self.short(_significant(value)) if abs(value) >= 100 else self.number(value)

    def count_in_words(self, value: float) -> str:
        """1.24 million: the same, for a sentence."""
        millions = _significant(value) / 1e6
        if not 1 <= abs(millions) < 1000:
            return self.count(value)
        if not self._translate:
            return f"{self.plain(millions)}{_SPACE}million"
        # gettext has plurals for whole numbers only, and 1,2 million is singular in French.
        forms = self._spoken.compact_decimal_formats["long"]
        form = self._spoken.plural_form(Decimal(f"{abs(millions):.3g}"))
        pattern = (forms.get(form, {}).get("1000000") or forms["other"]["1000000"]).pattern
        if pattern.count("0") != 1 or self._spoken.language == ENGLISH:
            return self.count(value)
        return pattern.replace(" ", _SPACE).replace("0", self.plain(millions))

    def money(self, value: float) -> str:
        """USD 1.24 bn or €48,213."""
        return self._in_currency(value, self.short(abs(value)))

    def amount(self, value: float) -> str:
        """USD 1,240,000.5: money in full, for a term that someone will apply."""
        return self._in_currency(value, self.plain(abs(value)))

    def share(self, value: float, decimals: int = 1) -> str:
        """12.3%. Only nothing is 0%, and only everything is 100%."""
        if not isfinite(value):
            return BLANK
        step = 10.0**-decimals
        if min(abs(value), abs(value - 1)) < _ROUNDING:
            return self.rate(round(value))
        if value > 0 and round(value * 100, decimals) == 0:
            return "<" + self._percent.format(self.plain(step))
        if value < 1 and round(value * 100, decimals) == 100:
            return ">" + self._percent.format(self.plain(100 - step))
        return _sign(value) + self._percent.format(self.number(abs(value) * 100, decimals))

    def rate(self, value: float) -> str:
        """6.25%: a share as it was typed."""
        return _sign(value) + self._percent.format(self.plain(abs(value) * 100)) if isfinite(value) else BLANK

    def points(self, value: float) -> str:
        """1.2: a difference between shares, or a margin, in percentage points."""
        if _ROUNDING < abs(value) < 0.0005:
            return self.plain(_significant(value * 100, 1))
        return self.number(value * 100, 1)

    def estimate(self, value: float, unit: Unit) -> str:
        """An indicator's value in a table, with no currency."""
        if unit is Unit.GINI:
            return self.number(value, 2)
        return {Unit.SHARE: self.share, Unit.COUNT: self.count}.get(unit, self.short)(value)

    def typed(self, value: float, unit: Unit) -> str:
        """A criterion's or setting's value."""
        return {Unit.SHARE: self.rate, Unit.MONEY: self.amount}.get(unit, self.plain)(value)

    @staticmethod
    def supported(value: float, margin: float) -> float:
        """The value without the digits that its margin makes idle: 18,526 ± 1,400 is 18,500."""
        if not (isfinite(value) and 0 < margin < inf):
            return value
        return round(value, -floor(log10(margin / 2))) or _significant(value, 1)

    def in_own_digits(self, text: str) -> str:
        """A finished text of a brief, with ١٢٫٥ for 12.5 where the locale writes so."""
        if not self.has_arabic_digits:
            return text
        signs = {self._mark: "٫", self._separator: "٬", "%": "٪"}
        return with_digits(text, str.maketrans(dict(zip("0123456789", "٠١٢٣٤٥٦٧٨٩", strict=True)) | signs))

    def date(self, day: date) -> str:
        """24 December 2026."""
        if self._spoken.language == ENGLISH:
            return f"{day.day} {day:%B %Y}"
        from babel.dates import format_date

        return format_date(day, "long", self._spoken)

    def listed(self, items: Iterable[str]) -> str:
        """a, b and c."""
        return self.say(together([Sentence("{item}", item=item) for item in items]))

    def say(self, sentence: Sentence) -> str:
        if self._translate and isinstance(sentence, Remark):
            return Numbers(self._settings, tenths=self._tenths, products=self._products, english=True).say(
                sentence
            )
        writers: dict[str, Callable[[Any], str]] = {
            "": set_apart if self.right_to_left else closed,
            "name": lambda name: self.say(quoted_name(name, self._products)),
            "share": self.share,
            "rate": self.rate,
            "change": lambda value: "+" * (value > 0) + self.rate(value),
            "points": self.points,
            "count": self.count_in_words,
            "rows": self.number,
            "money": self.money,
            "amount": self.amount,
            "number": self.plain,
        }
        said = sentence.said(
            lambda value, kind: (
                self._estimated(value, kind) if isinstance(value, Estimate) else writers[kind](value)
            ),
            self._translate and self._template,
        )
        return set_right_to_left(said) if self.right_to_left else said

    def _template(self, sentence: Sentence) -> str:
        def linked(found: re.Match[str]) -> str:
            value = sentence.slots[found[2]]
            count = self.rounded_value(value) if isinstance(value, Estimate) else _significant(value)
            return found[1] + found[3] * (abs(count) >= 1e6)

        assert self._translate
        return _AFTER_MILLIONS.sub(linked, self._translate(sentence))

    def rounded(self, estimate: Estimate, unit: Unit) -> str:
        """For page one: to three digits at most, and in whole per cent where the margin is a point or
        more."""
        if unit is Unit.SHARE:
            return self.share(estimate.value, 0 if estimate.margin >= WHOLE_PER_CENT else 1)
        value = self.rounded_value(estimate)
        return self.count(value) if unit is Unit.COUNT else self.short(value)

    def rounded_value(self, estimate: Estimate) -> float:
        """Of a count or an amount."""
        return _significant(self.supported(*estimate))

    def rounded_margin(self, margin: float, unit: Unit) -> str:
        """Beside `rounded`. Empty where it is blank or zero."""
        if not margin > _ROUNDING:
            return ""
        if unit is Unit.SHARE:
            return self.number(margin * 100) if margin >= WHOLE_PER_CENT else self.points(margin)
        return self.short(_significant(margin, 1 if unit is Unit.COUNT and margin < 10 else 2))

    def _estimated(self, estimate: Estimate, kind: str) -> str:
        if kind == "share":
            return self.rounded(estimate, Unit.SHARE)
        if kind == "points":
            return (
                self.number(estimate.value * 100)
                if estimate.margin >= WHOLE_PER_CENT
                else self.points(estimate.value)
            )
        value = self.rounded_value(estimate)
        return self.count_in_words(value) if kind == "count" else self.money(value)

    def within(self, sentence: str) -> str:
        """A reader's note with its 1,234 and 2.5% as the locale writes them. Quoted text stays as it is."""
        marks = {ord(","): self._separator, ord("."): self._mark}
        return _ENGLISH_NUMBER.sub(lambda found: found[1] or found[0].translate(marks), sentence)

    def _in_currency(self, value: float, digits: str) -> str:
        return _sign(value) + self._money.replace("{}", digits, 1) if isfinite(value) else BLANK


def _sign(value: float) -> str:
    return "−" if value < 0 else ""


def _significant(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def _affixes(pattern: str) -> str:
    """A Babel pattern with {} for its digits, and without the marks meant for right-to-left text."""
    return re.sub("[\u200e\u200f\u061c]", "", re.sub("[#0][#0,.]*", "{}", pattern.partition(";")[0]))


def _locale_of(language: str) -> Locale:
    """English stands in for an added language that Babel does not know."""
    try:
        return Locale.parse(language)
    except (ValueError, UnknownLocaleError):
        return Locale(ENGLISH)


def _has_billions(spoken: Locale) -> bool:
    """Spanish has no word for 10^9, and writes 1.100 M."""
    billion = spoken.compact_decimal_formats["short"].get("other", {}).get("1000000000")
    return not (billion and "0000" in billion.pattern)


def _currency_name(currency: str, spoken: Locale) -> str:
    code = currency.upper()
    if code not in Locale("en").currencies:
        return currency
    # Russian and Arabic have no one plural: each count has a form of its own, which cannot stand without it.
    has_plain_plural = spoken.plural_form(2) == spoken.plural_form(5) == "other"
    name = get_currency_name(code, count=2 if has_plain_plural else None, locale=spoken)
    return f"{name[:-1]}, {code})" if name.endswith(")") else f"{name} ({code})"


def _currency_affixes(currency: str, locale: Locale) -> str:
    if not currency:
        return "{}"
    code = currency.upper()
    if code in Locale("en").currencies:
        symbol = get_currency_symbol(code, locale)
        symbol = symbol if symbol in _OWN_SIGNS else code
    elif any(unicodedata.category(letter) == "Sc" for letter in currency):
        symbol = currency
    else:
        return f"{{}}{_SPACE}{currency}"
    pattern = _affixes(locale.currency_formats["standard"].pattern).replace("{}¤", f"{{}}{_SPACE}¤")
    if symbol[-1].isalpha():
        pattern = pattern.replace("¤{}", f"¤{_SPACE}{{}}")
    return pattern.replace("¤", symbol)
