"""What each subsidy costs and buys, and the households that it moves between brackets."""

from collections.abc import Sequence
from dataclasses import replace
from math import nan

from mortaff.model.brackets import BRACKETS
from mortaff.report.blocks import Beside, Block, Cell, Paragraph, Section, Table
from mortaff.report.charts import Bar, Bars
from mortaff.report.sections.exhibits import BY_METHOD, HOME_NAMES, HOMES, MOST_ROWS, Exhibits, only_first
from mortaff.results.analyses.variants import trades_down
from mortaff.results.conclusions import other_owners
from mortaff.results.indicators.figures import other_method
from mortaff.sentences import Estimate, Sentence
from mortaff.study.declarations import Unit
from mortaff.study.product import Product
from mortaff.wording.later_payments import SECOND_LOANS, TRADING_DOWN, when_payments_jump
from mortaff.wording.numbers import BLANK
from mortaff.wording.sections.subsidies import (
    SUBSIDIES_EXPLAINED,
    Effect,
    are_ceilings,
    effect_of,
    subsidy_findings,
)

_MOST_MATRICES = 6
# In millimetres, and as a share of the usual type.
_THIRD_OF_A_PAGE, _READABLE = 55, 0.9
_PALE = {
    "exact": Sentence("Pale: what the exact method adds."),
    "published": Sentence("Pale: what the published method adds."),
}
_FOLLOWED = {
    "exact": Sentence(
        "Costs follow the exact method. The next table has both totals, and the last section explains both "
        "methods."
    ),
    "published": Sentence(
        "Costs follow the published method. The next table has both totals, and the last section explains "
        "both methods."
    ),
}
# Translators: "Low" is a low-priced home, and "None" no home at all.
_BRACKETS = {**HOME_NAMES, "low": Sentence("Low"), "none": Sentence("None")}


def subsidies_section(brief: Exhibits) -> Section:
    explained = [SUBSIDIES_EXPLAINED, *[SECOND_LOANS] * any(each.second_loan for each in brief.subsidised)]
    said = [explained, *([] if brief.lacks_savings else subsidy_findings(brief))]
    effects = {product: effect_of(brief.results, product) for product in brief.subsidised}
    blocks: list[Block] = [
        *brief.assumption("subsidies"),
        *(Paragraph(brief.text(sentences)) for sentences in said if sentences),
        *_charts(brief, list(effects.values())),
        _benefits(brief, effects),
        _costs(brief, effects),
        *_beside_the_cost(brief, list(effects.values())),
    ]
    if moving := [product for product in brief.subsidised if _moves_anyone(brief, product)]:
        matrices = [_matrix(brief, product) for product in moving[:_MOST_MATRICES]]
        # Three across would shrink a language's longer headings past reading.
        is_cramped = not brief.numbers.is_english and matrices[0].scale(_THIRD_OF_A_PAGE) < _READABLE
        blocks.append(
            Beside(
                matrices,
                2 if len(moving) in (1, 2, 4) or is_cramped else 3,
                brief.title(Sentence("Who can newly buy, or reach a dearer home")),
                brief.say(
                    Sentence(
                        # Translators: {households} is "Households" or "Thousands of households".
                        "{households} by the dearest home within reach: without the subsidy (rows) and with "
                        "it (columns)",
                        households=_scale(brief)[1],
                    )
                ),
                brief.text(
                    [
                        Sentence("Shaded households move up. Those on the diagonal stay in their bracket."),
                        *only_first(_MOST_MATRICES, len(moving), "moving"),
                    ]
                ),
            )
        )
    return Section(
        brief.say(
            Sentence(
                "What the subsidies cost and buy"
                if brief.subsidised[1:]
                else "What the subsidy costs and buys"
            )
        ),
        blocks,
    )


def _charts(brief: Exhibits, effects: Sequence[Effect]) -> list[Block]:
    """They compare subsidies, so one has no use for them. Many are compared better by the table."""
    if not (1 < len(effects) <= _MOST_MATRICES and any(each.new_buyers for each in effects)):
        return []
    if brief.lacks_savings or any(each.cost < 0 for each in effects):
        return []
    short, count, width = brief.numbers.short, brief.numbers.count, min(brief.label_width + 10, 42)
    higher, movers = any(each.higher_cost for each in effects), any(each.movers for each in effects)

    def bar(effect: Effect, parts: list[float], figure: str) -> Bar:
        return Bar(brief.label(effect.product), parts, figure, colour=brief.place(effect.product))

    costs = [
        bar(
            each,
            [each.cost, each.higher_cost - each.cost],
            brief.say(Sentence("{first} or {rest}", first=short(each.cost), rest=short(each.higher_cost))),
        )
        if each.higher_cost
        else bar(each, [each.cost], short(each.cost))
        for each in effects
    ]

    def gain(effect: Effect) -> Bar:
        """Beside a cost counted two ways, one count of owners would give a false cost for each."""
        own = effect.new_owners
        other = other_owners(effect.figures | brief.results.other_figures.get(effect.product.name, {}))
        if other is None or movers:
            return bar(
                effect, [own, effect.movers], count(own) + f" + {count(effect.movers)}" * bool(effect.movers)
            )
        rest = brief.numbers.rounded(Estimate.rough(other), Unit.COUNT)
        either = Sentence("{first} or {rest}", first=count(own), rest=rest)
        return bar(effect, [own, max(other - own, 0)], brief.say(either))

    gains = list(map(gain, effects))
    pale = _PALE[other_method(brief.settings.method)]
    method = brief.text([pale] * higher)
    if movers:
        pale = Sentence("Pale: new buyers who own a home already.")
    owners = brief.text([pale] * any(each.parts[1] for each in gains))
    charts = [
        Bars(
            brief.say(Sentence("Cost, at most" if are_ceilings(brief.results) else "Cost")),
            costs,
            brief.say(brief.amounts),
            method,
            label_width=width,
            longest_bar=45 if higher else 68,
        ),
        Bars(
            brief.say(Sentence("New owners")),
            gains,
            brief.say(Sentence("Households")),
            owners,
            label_width=width,
            longest_bar=42 if movers or higher else 68,
        ),
    ]
    return [Beside(charts)]


def _benefits(brief: Exhibits, effects: dict[Product, Effect]) -> Table:
    count, movers = brief.numbers.count, any(each.movers for each in effects.values())

    def cells(product: Product) -> list[Cell]:
        effect = effects[product]
        # A share rests on all households, but a reader takes these as counts of those who move.
        thin, thin_upgrades = (
            brief.thin(product, f"{gain}_gain_low_income_share") for gain in ("access", "upgrade")
        )
        with_owners = [
            Cell(count(effect.movers), thin=thin and effect.movers > 0),
            brief.cell(product, "cost_per_new_buyer", margin=True),
        ]
        return [
            brief.cell(product, "new_owners", "strong", margin=True),
            brief.cell(product, "cost_per_new_owner", "strong", margin=True),
            *(with_owners if movers else ()),
            brief.cell(product, "access_gain_low_income_share"),
            brief.cell(product, "already_able_share") if effect.has_cost else Cell(BLANK),
            Cell(count(brief.count(product, "upgrade_gain")), thin=thin_upgrades),
        ]

    notes = [Sentence("The last column counts those who could buy already, and now reach a dearer bracket.")]
    if any(abs(each.figures["already_able_share"] - each.deadweight) > 5e-4 for each in effects.values()):
        notes.append(Sentence("They count among those who could buy anyway, but not as deadweight."))
    if movers:
        notes.append(
            Sentence("Each cost is the subsidy's whole cost, over its new owners or over all its new buyers.")
        )
    if any(each.higher_cost for each in effects.values()):
        notes.append(_FOLLOWED[brief.settings.method])
    for_each, owners = Sentence("Cost for each"), Sentence("New owners")
    return Table(
        brief.title(Sentence("What the money buys")),
        brief.header(
            Sentence("Households"),
            for_each,
            *[Sentence("Own a home already"), for_each] * movers,
            Sentence("On a low income"),
            Sentence("Share paid to those who could buy anyway"),
            Sentence("Households that reach a dearer home"),
        ),
        brief.rows(brief.subsidised, cells),
        brief.with_margins(brief.amounts),
        brief.text(notes),
        label_width=min(brief.label_width, 30),
        groups=brief.groups((None, 1), (owners, 2), (Sentence("All new buyers"), 3), (None, 2))
        if movers
        else brief.groups((None, 1), (owners, 3), (None, 2)),
    )


def _costs(brief: Exhibits, effects: dict[Product, Effect]) -> Table:
    results = brief.results

    def cells(product: Product) -> list[Cell]:
        margin, thin = brief.margin(product, "budget_total"), brief.thin(product, "budget_total")
        other = brief.rounded(results.other_budgets.get(product.name, nan), margin, Unit.MONEY)
        return [
            brief.cell(product, "budget_total", "strong", margin=True),
            *[Cell(other, "marked" if product.name in gaps else "", thin=thin)] * both,
            *(brief.cell(product, f"budget_{home}") for home in HOMES),
            brief.cell(product, "deadweight_share"),
            Cell(brief.numbers.share(effects[product].to_poorest), thin=thin),
            brief.cell(product, "budget_potential"),
        ]

    gaps, shown = results.method_gaps, brief.subsidised[:MOST_ROWS]
    both = results.study.has_both_methods
    notes = [Sentence("The last column counts eligible households whether or not they can buy.")]
    if any(each.name in gaps for each in shown):
        notes.append(Sentence("Shading marks where the two methods differ by over 5%."))
        notes.append(Sentence("All other columns follow the method of the total."))
    template = (
        "What it costs at most, and who gets it"
        if are_ceilings(results)
        else "What it costs, and who gets it"
    )
    return Table(
        brief.title(Sentence(template)),
        brief.header(
            Sentence("Total"),
            *[BY_METHOD[other_method(brief.settings.method)]] * both,
            *HOME_NAMES.values(),
            Sentence("Deadweight"),
            Sentence("Poorest two fifths"),
            Sentence("If all eligible drew it"),
        ),
        brief.rows(shown, cells),
        brief.with_margins(brief.amounts),
        brief.text(notes + only_first(MOST_ROWS, len(brief.subsidised), "subsidies")),
        label_width=min(brief.label_width, 30),
        groups=brief.groups(
            (None, 1),
            (Sentence("Paid to buyers"), 2) if both else (None, 1),
            (Sentence("By price bracket"), 3),
            (Sentence("Share of the total"), 2),
            (None, 1),
        ),
    )


def _beside_the_cost(brief: Exhibits, effects: Sequence[Effect]) -> list[Block]:
    """Only the columns that tell something. Plain subsidies have none."""
    if all(each.product.is_plain for each in effects):
        return []

    def any_has(indicator: str) -> bool:
        return any(each.figures[indicator] > 0 for each in effects)

    columns = {
        "budget_no_trading_down": (
            any(trades_down(each.figures) for each in effects),
            Sentence("Without those who buy a cheaper home"),
            TRADING_DOWN,
        ),
        "payment_shock_share": (
            any_has("payment_shock_share"),
            Sentence("Recipients over the payment limit later"),
            Sentence(
                "Later payments are those due {when}, tested on today's income.",
                when=when_payments_jump(*(each.product for each in effects)),
            ),
        ),
        "second_loan_due": (
            any_has("second_loan_due"),
            Sentence("Second loans due at once"),
            Sentence("What falls due at once is not discounted, and is not tested against income."),
        ),
    }
    shown = {name: words for name, (tells, *words) in columns.items() if tells}
    if not shown:
        return []

    def cells(product: Product) -> list[Cell]:
        margin = brief.margin(product, "budget_total")

        def cell(name: str, style: str = "") -> Cell:
            found, value = brief.cell(product, name, style), brief.value(product, name)
            if name.startswith("budget_"):
                return replace(found, text=brief.rounded(value, margin, Unit.MONEY))
            if name == "payment_shock_share" and not value and brief.value(product, "second_loan_due"):
                return Cell(brief.say(Sentence("not tested")), "muted")
            return found

        return [cell("budget_total", "strong"), *map(cell, shown)]

    table = Table(
        brief.title(Sentence("What the cost does not show")),
        brief.header(Sentence("Cost, as above"), *(label for label, _ in shown.values())),
        brief.rows(brief.subsidised, cells),
        brief.say(brief.amounts),
        brief.text(note for _, note in shown.values()),
        label_width=min(brief.label_width, 30),
    )
    return [table]


def _moves_anyone(brief: Exhibits, product: Product) -> bool:
    moves = (f"move_{before}_{after}" for before in BRACKETS for after in BRACKETS if before != after)
    return any(brief.value(product, move) for move in moves)


def _scale(brief: Exhibits) -> tuple[float, Sentence]:
    """Three matrices share the width of the page, so each figure must keep to a few digits."""
    scales = ((1e7, 1e6, Sentence("Millions of households")), (1e4, 1e3, Sentence("Thousands of households")))
    return next(
        ((scale, words) for least, scale, words in scales if brief.households >= least),
        (1, Sentence("Households")),
    )


def _matrix(brief: Exhibits, product: Product) -> Table:
    scale, _ = _scale(brief)
    decimals = 0 if scale == 1 else 1 if brief.households / scale >= 200 else 2

    def cell(before: str, after: str) -> Cell:
        name = f"move_{before}_{after}"
        count, rises = brief.value(product, name), BRACKETS.index(after) > BRACKETS.index(before)
        style = "muted" if not count else "marked" if rises else ""
        scaled = count / scale
        text = brief.numbers.number(scaled, decimals if count else 0)
        if count and round(scaled, decimals) == 0:
            text = "<" + brief.numbers.plain(10**-decimals)
        return Cell(text, style, thin=brief.thin(product, name))

    rows: list[list[str | Cell]] = [
        [brief.say(_BRACKETS[before]), *(cell(before, after) for after in BRACKETS)] for before in BRACKETS
    ]
    return Table(
        brief.label(product),
        brief.header(*(_BRACKETS[each] for each in BRACKETS)),
        rows,
        label_width=19,
        panel=True,
    )
