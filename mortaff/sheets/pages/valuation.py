"""The Valuation sheet: the regression that values the homes of owners who gave no value."""

import math

import numpy as np

from mortaff.model.statistics.hedonic import FOLDS, Term
from mortaff.results.analyses.valuation import FORM_LABELS, Valuation
from mortaff.sentences import Sentence, message
from mortaff.sheets.charts import in_grey
from mortaff.sheets.layout import Area, Cell, Chart, Column, Series, Sheet, Style
from mortaff.sheets.number_formats import number_format
from mortaff.sheets.words import Say, label_and_value
from mortaff.study.checked import Study
from mortaff.study.declarations import Unit
from mortaff.wording.numbers import Numbers

MAX_PLOTTED = 300
_MONEY, _COUNT = number_format(Unit.MONEY), number_format(Unit.COUNT)
_FORM_NAMES = {
    "linear": message("Linear"),
    "log_linear": message("Log-linear"),
    "log_log": message("Log-log"),
}
_FORM_MEANINGS = {
    "linear": message("Each characteristic adds an amount to the price."),
    "log_linear": message("Each characteristic adds a percentage to the price."),
    "log_log": message("The same, with positive numbers taken in logs."),
}


def valuation_sheet(valuation: Valuation, study: Study) -> Sheet:
    sheet = Sheet(
        "Valuation",
        [
            Column("label", 33, "left"),
            Column("value", 14),
            Column("second", 15),
            Column("p_value", 12),
            Column("space", 2),
            Column("words", 53, "left"),
        ],
    )
    numbers = Numbers(study.settings)
    say = numbers.say
    # Translators: {form} is linear, log-linear or log-log.
    note = Sentence(
        "Sale prices explained by {characteristics}. The {form} form values the homes of owners who gave no "
        "value.",
        characteristics=", ".join(valuation.characteristics),
        form=Sentence(FORM_LABELS[valuation.form]),
    )
    notes = [note, *[Sentence("The data is made up.")] * study.settings.made_up_data]
    sheet.heading(say(Sentence("Dwelling values by regression")), " ".join(map(say, notes)))
    chart_row = sheet.chart_space("chart")
    _fit(sheet, valuation, say)
    _forms(sheet, valuation, say)
    _coefficients(sheet, valuation, numbers)
    sheet.draw(chart_row, _plotted_sales(sheet, valuation, say))
    return sheet


def _row(sheet: Sheet, key: str, label: str, figures: list[Cell], words: str = "") -> None:
    style = figures[0].style
    blanks = [Cell(None, style)] * (4 - len(figures))
    sheet.add(key, [Cell(label, style), *figures, *blanks, Cell(words, style)])


def _fit(sheet: Sheet, valuation: Valuation, say: Say) -> None:
    sheet.section("fit", say(Sentence("The fit, and what it valued")))
    logs = valuation.form != "linear"
    explained = say(
        Sentence(
            "The share of the variation in log prices that is explained."
            if logs
            else "The share of the variation in prices that is explained."
        )
    )
    rows = [
        ("sales", say(Sentence("Sales used")), valuation.sales, _COUNT, ""),
        ("r_squared", "R²", valuation.r_squared, "0.000", explained),
        (
            "estimated",
            say(Sentence("Homes valued")),
            valuation.estimated,
            _COUNT,
            say(Sentence("Owners in the survey who gave no value.")),
        ),
        (
            "outside_range",
            say(Sentence("Of those, outside the sales' range")),
            valuation.outside_range,
            _COUNT,
            say(Sentence("A characteristic or the value lies beyond every sale, so it is less sure.")),
        ),
        (
            "left_out",
            say(Sentence("Homes that could not be valued")),
            valuation.left_out,
            _COUNT,
            say(Sentence("Their owners are left out. Checks says why.")) if valuation.left_out else "",
        ),
    ]
    if logs:
        words = say(Sentence("Turns a predicted log price into an average price."))
        rows.insert(
            2,
            (
                "smearing",
                say(Sentence("Duan's smearing factor")),
                valuation.regression.smearing,
                "0.000",
                words,
            ),
        )
    for key, label, value, shown, words in rows:
        _row(sheet, f"fit/{key}", label, [Cell(value, number_format=shown)], words)


def _forms(sheet: Sheet, valuation: Valuation, say: Say) -> None:
    sheet.section("forms", say(Sentence("The three forms")))
    sheet.header(
        "forms/header",
        [
            say(Sentence("Form")),
            say(Sentence("Typical error")),
            say(Sentence("Of the average price")),
            "",
            "",
            say(Sentence("In words")),
        ],
    )
    average = float(np.average(valuation.sample.price, weights=valuation.sample.weight))
    for form, error in valuation.errors.items():
        used = form == valuation.form
        style = Style.MARKED if used else Style.BODY
        name = Sentence(_FORM_NAMES[form])
        if used:
            name = Sentence(
                "{form} (named in Settings)" if valuation.named else "{form} (lowest error)", form=name
            )
        figures = [Cell(error, style, _MONEY), Cell(error / average, style, number_format(Unit.SHARE))]
        _row(sheet, f"forms/{form}", say(name), figures, say(Sentence(_FORM_MEANINGS[form])))
    sheet.text(
        "forms/note",
        say(
            Sentence(
                "The typical error is the root mean squared error of each sale's price when it is predicted "
                "from other sales ({folds:rows}-fold cross-validation).",
                folds=FOLDS,
            )
        ),
        Style.NOTE,
    )


def _coefficients(sheet: Sheet, valuation: Valuation, numbers: Numbers) -> None:
    regression, say = valuation.regression, numbers.say
    sheet.section("terms", say(Sentence("What each characteristic is worth, with the others held equal")))
    sheet.header(
        "terms/header",
        [
            say(Sentence("Characteristic")),
            say(Sentence("Coefficient")),
            say(Sentence("Standard error")),
            say(Sentence("p-value")),
            "",
            say(Sentence("In words")),
        ],
    )
    for term, coefficient, error, p_value in zip(
        (None, *regression.terms),
        regression.coefficients.tolist(),
        regression.standard_errors.tolist(),
        regression.p_values.tolist(),
        strict=True,
    ):
        # Enough decimals for three digits of the coefficient.
        decimals = min(max(2 - math.floor(math.log10(abs(coefficient) or 1)), 0), 10)
        shown = _MONEY + ("." + "0" * decimals if decimals else "")
        figures = [Cell(coefficient, number_format=shown), Cell(error, number_format=shown)]
        figures.append(Cell(p_value, number_format="0.000"))
        if term is None:
            _row(
                sheet,
                "terms/constant",
                say(Sentence("Constant")),
                figures,
                say(Sentence("The starting point, with no meaning by itself.")),
            )
            continue
        key, label = _named(term)
        said = [_in_words(valuation, term, coefficient, numbers)]
        if p_value > 0.05:
            said.append(Sentence("This could be chance."))
        _row(sheet, f"term/{key}", say(label) if label else key, figures, " ".join(map(say, said)))
    kind = Sentence(
        "Standard errors are robust (HC1), since the sales have weights."
        if regression.robust_errors
        else "Standard errors are the classical ones."
    )
    chance = Sentence("An effect with a p-value over 0.05 is marked as possibly chance.")
    sheet.text("terms/note", f"{say(kind)} {say(chance)}", Style.NOTE)


def _named(term: Term) -> tuple[str, Sentence | None]:
    """Its key, and its label where that is more than the user's name for it."""
    name = term.characteristic
    if term.logged:
        # Translators: a characteristic of homes, taken in logarithms.
        return f"{name} (log)", Sentence("{name} (log)", name=name)
    return (
        (f"{name}: {term.category}", label_and_value(name, term.category)) if term.category else (name, None)
    )


def _in_words(valuation: Valuation, term: Term, coefficient: float, numbers: Numbers) -> Sentence:
    column, lower = valuation.sample.characteristics[term.characteristic], coefficient < 0

    def size(step: float) -> str:
        effect = coefficient * step
        return (
            numbers.money(abs(effect)) if valuation.form == "linear" else numbers.share(abs(np.expm1(effect)))
        )

    if term.category is not None:
        return Sentence(
            'Against "{category}", the price is {size} lower.'
            if lower
            else 'Against "{category}", the price is {size} higher.',
            category=str(column.cat.categories[0]),
            size=size(1),
        )
    if term.logged and column.max() > 1.5 * column.min():
        more, step = numbers.rate(0.1), math.log(1.1)
    else:
        # A step that suits the scale: one room, but a hundred square feet.
        step = 10.0 ** math.floor(math.log10(float(np.std(column))))
        step = max(step, 1) if (column % 1 == 0).all() else step
        more = numbers.plain(step)
        if term.logged:
            # Such as the year built, of which 10% more means nothing.
            return Sentence(
                "With {step} more, the price is about {size} lower."
                if lower
                else "With {step} more, the price is about {size} higher.",
                step=more,
                size=size(math.log1p(step / column.median())),
            )
    # Translators: {step} is a number or a percentage, of the characteristic that the row names.
    return Sentence(
        "With {step} more, the price is {size} lower."
        if lower
        else "With {step} more, the price is {size} higher.",
        step=more,
        size=size(step),
    )


def _plotted_sales(sheet: Sheet, valuation: Valuation, say: Say) -> Chart:
    # The sales are in order of price, so even steps cover the whole range.
    picked = np.linspace(0, valuation.sales - 1, min(valuation.sales, MAX_PLOTTED)).round().astype(int)
    actual = valuation.sample.price[picked]
    predicted = valuation.regression.predict(valuation.sample.characteristics.iloc[picked])
    some = Sentence(
        "{count:rows} of the sales, evenly spread by price, as in the chart"
        if len(picked) < valuation.sales
        else "The sales, as in the chart",
        count=len(picked),
    )
    sheet.section("sales", say(some))
    first = (
        sheet.header(
            "sales/header",
            [
                say(Sentence("Sale, counted from the cheapest")),
                say(Sentence("Actual price")),
                say(Sentence("Predicted")),
            ],
        )
        + 1
    )
    for place, price, estimate in zip(picked.tolist(), actual.tolist(), predicted.tolist(), strict=True):
        figures = [Cell(price, number_format=_MONEY), Cell(estimate, number_format=_MONEY)]
        sheet.add(f"sale/{place + 1}", [Cell(place + 1, number_format=_COUNT), *figures])
    prices, estimates = (Area(first, column, len(sheet.rows) - 1, column) for column in (1, 2))
    return Chart(
        say(Sentence("Predicted against actual price")),
        "scatter",
        in_grey(
            [
                Series(say(Sentence("Sales")), prices, estimates, joined=False),
                Series(say(Sentence("A perfect prediction")), prices, prices),
            ]
        ),
        _MONEY,
        _MONEY,
        say(Sentence("Actual price")),
        say(Sentence("Predicted price")),
    )
