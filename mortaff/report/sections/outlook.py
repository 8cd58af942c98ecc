"""What each subsidy pays in its first year, in its dearest and in all, and who is turned away."""

from collections.abc import Sequence

from mortaff.report.blocks import Block, Cell, Paragraph, Section, Table
from mortaff.report.charts import Line, Lines, line_chart
from mortaff.report.sections.exhibits import Exhibits, only_first
from mortaff.report.sections.projected import MOST_IN_WORDS, Projected, left_out, projected, row_labels
from mortaff.results.analyses.outlook import Course, Outlook
from mortaff.sentences import Estimate, Sentence, message
from mortaff.study.declarations import Unit
from mortaff.wording.page_one.guessed_savings import SAVED
from mortaff.wording.sections import outlook as words
from mortaff.wording.sections.subsidies import higher_costs

_YEARS_ACROSS = 7
# With no savings in the survey, the chart is of this guess.
_MONTHS_DRAWN = 3
_Row = tuple[Cell, Course]


def outlook_section(brief: Exhibits, outlook: Outlook) -> Section:
    subsidies, settings = projected(brief), brief.settings
    rows = [
        (label, outlook.guesses[months].courses[each.product])
        for each in subsidies
        for months, label in row_labels(brief, each, outlook.guesses).items()
    ]
    # Of many, those whose first year says least about their cost.
    owed = [each for each in subsidies if outlook.courses[each.product].years > (settings.outlook_years or 1)]
    in_words = subsidies if len(subsidies) <= MOST_IN_WORDS else owed[:MOST_IN_WORDS]
    said = [
        *(words.course_in_words(outlook, each.product, each.name, settings) for each in in_words),
        _by_the_other_method(brief, outlook),
    ]
    blocks: list[Block] = [
        Paragraph(brief.text(words.assumed(outlook, settings)), brief.say(Sentence("Assumed"))),
        *(Paragraph(text) for text in map(brief.text, said) if text),
    ]
    blocks.append(_totals(brief, rows))
    if any(course.last_outlay_year > 1 for _, course in rows):
        blocks += [_chart(brief, outlook, subsidies[:MOST_IN_WORDS]), _by_year(brief, rows)]
    return Section(brief.say(words.TITLE), blocks)


def _by_the_other_method(brief: Exhibits, outlook: Outlook) -> list[Sentence]:
    """A subsidy that the yearly limit holds in every year commits no more, however it is counted."""
    years = brief.settings.outlook_years
    uncapped = [each for each in brief.subsidised if len(outlook.courses[each].capped_years) != years]
    said = [] if brief.lacks_savings else higher_costs(brief, uncapped)
    instead = [words.MORE_TURNED_AWAY] * bool(brief.settings.yearly_budget)
    return [words.MAY_BE_LOW, *said, *instead] if said else []


def _figure(brief: Exhibits, value: float, unit: Unit) -> str:
    numbers = brief.numbers
    if unit is Unit.YEARS:
        return numbers.number(value)
    return numbers.rounded(Estimate(value) if unit is Unit.MONEY else Estimate.rough(value), unit)


def _totals(brief: Exhibits, rows: Sequence[_Row]) -> Table:
    totals = words.totals_of([course for _, course in rows], knows_tenure=brief.results.study.knows_tenure)
    # The dearest year is printed under its amount, and the last under the whole.
    # Translators: under an amount: the year in which it is paid, or until which. Years count from 1.
    under = {"most": ("dearest", message("in year {year}")), "outlay": ("last", message("to year {year}"))}
    columns = [each for each in totals if each.unit is not Unit.YEARS]
    by_key = {each.key: each for each in totals}

    def cell(total: words.Total, course: Course) -> Cell:
        text = _figure(brief, total.value(course), total.unit)
        if total.key == "turned_away" and course.capped_years:
            return Cell(text, below=brief.say(words.years_in_words(course.capped_years)))
        if total.key not in under or not course.outlay.any():
            return Cell(text)
        key, template = under[total.key]
        year = _figure(brief, by_key[key].value(course), Unit.YEARS)
        return Cell(text, below=brief.say(Sentence(template, year=year)))

    return Table(
        brief.say(Sentence("What each subsidy pays, and for how long")),
        brief.header(*(each.label for each in columns)),
        [[label, *(cell(each, course) for each in columns)] for label, course in rows],
        brief.say(Sentence("{amounts}, and households over all years", amounts=brief.amounts)),
        brief.text([words.MEANINGS, *left_out(brief)]),
        label_width=min(brief.label_width + 2, 26),
    )


def _chart(brief: Exhibits, outlook: Outlook, subsidies: Sequence[Projected]) -> Lines:
    drawn = outlook.by_savings.get(_MONTHS_DRAWN, outlook)
    courses = [drawn.courses[each.product] for each in subsidies]
    years = max(2, *(course.last_outlay_year for course in courses))

    def steps(course: Course) -> list[tuple[float, float]]:
        paid = course.outlay[: course.last_outlay_year]
        return [*((year + end, amount) for year, amount in enumerate(paid) for end in (0, 1)), (len(paid), 0)]

    title = Sentence("Cash paid out in each year")
    if outlook.by_savings:
        title = Sentence("{label}, {saved}", label=title, saved=SAVED[_MONTHS_DRAWN][1])
    return line_chart(
        brief.say(title),
        [
            Line(each.label, steps(course), each.colour)
            for each, course in zip(subsidies, courses, strict=True)
        ],
        x_label=brief.numbers.plain,
        y_label=brief.numbers.short,
        x_ticks=range(years + 1) if years <= 10 else (),
        x_title=brief.say(Sentence("Years since the start")),
        subtitle=brief.say(brief.amounts),
        note=brief.text(only_first(len(subsidies), len(brief.results.projected), "subsidies")),
        height=36,
        say=brief.say,
    )


def _by_year(brief: Exhibits, rows: Sequence[_Row]) -> Table:
    last = max(course.last_outlay_year for _, course in rows)
    years = range(min(last, _YEARS_ACROSS))

    def cells(course: Course) -> list[Cell]:
        paid = [*course.outlay, *[0.0] * len(years)]
        marked = {min(year - 1, len(years)): "marked" for year in course.capped_years}
        rest = _figure(brief, sum(paid[len(years) :]), Unit.MONEY)
        later = [Cell(rest, marked.get(len(years), ""))] * (last > len(years))
        return [
            *(Cell(_figure(brief, paid[year], Unit.MONEY), marked.get(year, "")) for year in years),
            *later,
        ]

    is_capped = any(course.capped_years for _, course in rows)
    return Table(
        brief.say(Sentence("Cash paid out, year by year")),
        brief.header(
            *(Sentence("Year {year:rows}", year=year + 1) for year in years),
            *[Sentence("All later years")] * (last > len(years)),
        ),
        [[label, *cells(course)] for label, course in rows],
        brief.say(brief.amounts),
        brief.text(
            [
                Sentence(
                    "In shaded years the yearly limit turns people away. It limits what a year commits, and "
                    "not the cash."
                )
            ]
            * is_capped
            + [Sentence("The result sheets have every year.")]
        ),
        label_width=min(brief.label_width + 2, 26),
    )
