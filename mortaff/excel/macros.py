"""What each button does. The add-in starts this module, so each function imports only what it needs."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mortaff.excel.faults import tell_uncaught

if __name__ == "__main__":
    # Before the other imports, any of which may be blocked. Nobody sees what a button's process prints.
    sys.excepthook = tell_uncaught
    from mortaff.excel.handover import hand_over, host_process, leave_a_standby

    if hand_over(sys.argv[1:], _HOST := host_process(*sys.argv[2:4])):
        sys.exit()

from mortaff.errors import MortaffError
from mortaff.excel.buttons import BUTTONS
from mortaff.excel.live.host import Host
from mortaff.excel.live.press import CANCELLED, Outcome, Press, carry_out, show_file
from mortaff.files import replacing, replacing_together
from mortaff.folders import own_folder

if TYPE_CHECKING:
    from mortaff.results.results import Results
    from mortaff.sheets.layout import Sheet
    from mortaff.study.checked import Study
    from mortaff.study.product import Product


def new_study(press: Press) -> Outcome:
    example = press.host.confirm(
        "Start from the example, with its made-up households? No makes a blank study."
    )
    name = "example.xlsx" if example else "study.xlsx"
    return _open_new(press, "Save the new study as", name, example=example)


def open_patterns(press: Press) -> Outcome:
    return _open_new(press, "Save your copy of the patterns as", "patterns.xlsx", patterns=True)


def _open_new(
    press: Press, title: str, name: str, *, example: bool = False, patterns: bool = False
) -> Outcome:
    from mortaff.excel.study import new

    path = press.host.ask_new_file(title, name)
    if path is not None:
        named = path if path.suffix.lower() in (".xlsx", ".xlsm") else path.with_name(f"{path.name}.xlsx")
        press.host.open_workbook(new.new_study(named, example=example, patterns=patterns))
    return Outcome()


def import_survey(press: Press) -> Outcome:
    from mortaff.excel.live.editing import import_survey

    return import_survey.import_survey(press)


def update_study(press: Press) -> Outcome:
    from mortaff.excel.live.editing import update_study

    return update_study.update_study(press)


def check_inputs(press: Press) -> Outcome:
    from mortaff.planner.project_sheet import has_project, read_project
    from mortaff.results.check import check_workbook
    from mortaff.results.doubts import weigh_doubts
    from mortaff.wording.doubts import cautions_for_analyst, verdict

    planned = has_project(press.book)
    market = check_workbook(press.book, needs_survey=not planned, progress=press.progress)
    lines = [ending := verdict(market.study if market else None)]
    if market:
        study = market.study
        cautions = cautions_for_analyst(weigh_doubts(study, market, press.progress), study)
        # Doubts come first, since a long message is cut short.
        lines += [*(f"\n{caution}" for caution in cautions), ""] if cautions else []
        lines += [
            f"Read {each.table}: {each.rows:,} rows from {each.described}" for each in study.checks.sources
        ]
        lines += [f"Products: {', '.join(product.name for product in study.products)}", _used(study)]
        lines += [f"Not kept by keep_rows: {study.checks.rows_not_kept:,}"] * bool(study.checks.rows_not_kept)
        lines += [f"Left out, {each.reason}: {each.rows:,}" for each in study.checks.left_out]
    if planned and read_project(press.book):
        lines.append("The Project sheet is ready to plan.")
    return Outcome(ending[0].lower() + ending[1:], "\n".join(lines))


def recalculate(press: Press) -> Outcome:
    from mortaff.results.run import run_study
    from mortaff.sheets.result_sheets import result_sheets

    results = run_study(_read(press), analyses=False, progress=press.progress)
    press.progress("Laying out the result sheets")
    _turn_to(press, "recalculate", result_sheets(results), results.products)
    doubts = sum(not each.confirmed for each in results.study.doubts)
    return Outcome(_used(results.study) + f" Open doubts: {doubts}. See Checks." * bool(doubts))


def policy_brief(press: Press) -> Outcome:
    from mortaff.report.brief import write_brief

    results = _run_all(press)
    return _open_brief(press, "brief.pdf", partial(write_brief, results))


def export(press: Press) -> Outcome:
    from mortaff.planner.plan import plan_workbook
    from mortaff.planner.project_sheet import has_project
    from mortaff.reading.from_workbook import has_survey
    from mortaff.results.exports import formats

    answer = press.host.ask(f"Export the result tables as which format?\n{', '.join(formats.FORMATS)}", "csv")
    if answer is None:
        return CANCELLED
    kind = formats.export_format(answer)
    planned = has_project(press.book)
    tables = plan_workbook(press.book, press.progress).tables() if planned else []
    inputs: list[Path] = []
    if has_survey(press.book) or not planned:
        results = _run_all(press)
        tables, inputs = [*results.tables(), *tables], list(results.study.linked_files)
    press.progress(f"Exporting the tables as {kind}")
    with replacing_together(press.results_folder, never=inputs) as drafts:
        names = [path.name for path in formats.export(tables, drafts, kind)]
    done = f"Wrote {', '.join(names)} in {press.results_folder}"
    return Outcome(done, done)


def explain_household(press: Press) -> Outcome:
    from mortaff.results.analyses.explain import explain
    from mortaff.sheets.pages.explanation import explanation_sheet

    selected = press.host.active_cell()
    results = _run_model(press)
    id = _selected_household(results.study, selected) or press.host.ask(
        "Which household? Type its id, or its number where there are no ids.\n"
        "You can also select its row on Households before pressing the button.",
        "",
    )
    if not id:
        return CANCELLED
    explanation = explain(results.market, id)
    _turn_to(press, "explain_household", [explanation_sheet(explanation, results)], results.products)
    return Outcome(f"household {explanation.id}.")


def what_if(press: Press) -> Outcome:
    from mortaff.results.analyses import what_if
    from mortaff.sheets.pages.what_if import what_if_sheets

    results = _run_model(press)
    tables = what_if.what_if(results.market, progress=press.progress)
    _turn_to(press, "what_if", what_if_sheets(tables, results), results.products)
    return Outcome(f"varied {tables.product.name}.")


def design_subsidy(press: Press) -> Outcome:
    from mortaff.results.analyses import designer
    from mortaff.sheets.pages.designer import designer_sheet

    results = _run_model(press)
    design = designer.design_subsidy(results.market, progress=press.progress)
    _turn_to(press, "design_subsidy", [designer_sheet(design, results)])
    return Outcome("the designs are on their sheet." if design.winner else "no design brings anyone in.")


def add_winner(press: Press) -> Outcome:
    from mortaff.excel.live.editing import inputs
    from mortaff.results.analyses import designer

    inputs.refuse_if_protected(press, "Products")
    # The search is repeated, so that the product fits the inputs as they stand.
    results = _run_model(press)
    winner = designer.design_subsidy(results.market, progress=press.progress).to_keep
    if winner is None:
        raise MortaffError(
            "No subsidy within this budget brings anyone in, so nothing was added. Raise the budget."
        )
    with press.host.quiet():
        inputs.add_product(press, winner.product)
    recalculate(Press(press.host))
    done = f'"{winner.product.name}" is now the last column of Products, and of the results.'
    return Outcome(done, done)


def plan_project(press: Press) -> Outcome:
    from mortaff.planner.plan import plan_workbook
    from mortaff.planner.sheets.plan import plan_sheets

    press.mark_older_results()
    plan = plan_workbook(press.book, press.progress)
    _turn_to(press, "plan_project", plan_sheets(plan))
    if not press.host.confirm("The plan is on its sheets. Write its brief as a PDF too?"):
        return Outcome("the plan is on its sheets.")
    from mortaff.planner.report.brief import write_plan_brief

    return _open_brief(press, "plan.pdf", partial(write_plan_brief, plan))


def house_style(press: Press) -> Outcome:
    from mortaff.excel.house_style import changing, finding
    from mortaff.report.fonts import font_warnings

    def standing() -> str:
        return f"Briefs use {style}." if (style := finding.in_force()) else finding.NO_STYLE

    host, style = press.host, finding.in_force()
    is_users = bool(style and style.is_users)
    aside = f" Your earlier one is kept in {changing.earlier_folder()}." * is_users
    offer = (
        "Set one of your own? Choose any one of its files, such as brief.css, and the others come with it."
    )
    if not host.confirm(f"{standing()}\n\n{'Replace it, or take it off?' if is_users else offer}"):
        return CANCELLED
    if is_users and host.confirm("Take your house style off? No lets you choose another in its place."):
        changing.take_off()
        return Outcome(message=standing() + aside)
    if (chosen := host.ask_file("Choose one file of the house style, such as brief.css")) is None:
        return CANCELLED
    press.progress("Trying the house style on the example")
    with font_warnings() as warnings:
        names, sample = changing.set_style(chosen)
    show_file(sample)
    copied = f"Copied {', '.join(names)} from {chosen.parent}. After a change to those, set the style again."
    shown = f"A sample with made-up data: {sample}"
    return Outcome(message="\n\n".join([standing() + aside, copied, *dict.fromkeys(warnings), shown]))


def self_test(press: Press) -> Outcome:
    from mortaff.excel.self_test.run import from_ribbon

    return from_ribbon(press.host, ACTIONS)


def show_help(press: Press) -> Outcome:
    from mortaff.excel.addin.help_page import help_page

    page = help_page()
    with replacing(path := own_folder() / "help.html") as draft:
        draft.write_text(page, encoding="utf-8")
    return Outcome() if show_file(path) else Outcome(message=f"Open {path} in a browser.")


ACTIONS: dict[str, Callable[[Press], Outcome]] = {
    button.action: globals()[button.action] for button in BUTTONS
}


def press_button(action: str, host: Host) -> None:
    if action in ACTIONS:
        carry_out(action, ACTIONS[action], host)
    else:
        host.tell("This button comes from a later mortaff. Upgrade mortaff, and run mortaff install.", True)


def main(action: str, program: str, connection: str, workbook: str) -> None:
    # Windows looks for programs and libraries in the working folder, which may be the study's.
    os.chdir(sys.prefix)
    if program == "calc":
        from mortaff.excel.live.calc import calc_host

        with calc_host(connection, workbook) as host:
            press_button(action, host)
    else:
        from mortaff.excel.live.excel import excel_host

        press_button(action, excel_host(connection, workbook))


def _read(press: Press) -> "Study":
    from mortaff.reading.from_workbook import read_study

    press.mark_older_results()
    return read_study(press.book, progress=press.progress)


def _run_model(press: Press) -> "Results":
    from mortaff.results.run import run_model

    return run_model(_read(press), press.progress)


def _run_all(press: Press) -> "Results":
    """As mortaff run does. The sheets are brought up to date, so that they agree with the files written."""
    from mortaff.results.run import run_study
    from mortaff.sheets.pages.designer import designer_sheet
    from mortaff.sheets.pages.refusal import refusal_sheet
    from mortaff.sheets.pages.what_if import what_if_sheets
    from mortaff.sheets.result_sheets import result_sheets

    results = run_study(_read(press), progress=press.progress)
    sheets = result_sheets(replace(results, what_if=None, design=None, refused={}))
    if not press.drawing.is_current("recalculate", sheets):
        press.drawing.show("recalculate", sheets, results.products)
    if results.what_if:
        press.drawing.show("what_if", what_if_sheets(results.what_if, results), results.products)
    if results.design:
        press.drawing.show("design_subsidy", [designer_sheet(results.design, results)])
    for analysis, refusal in results.refused.items():
        maker = "what_if" if analysis == "what_if" else "design_subsidy"
        press.drawing.show(maker, [refusal_sheet(analysis, refusal, results.settings)])
    return results


def _turn_to(press: Press, maker: str, sheets: Sequence["Sheet"], products: Iterable["Product"] = ()) -> None:
    press.drawing.show(maker, sheets, products)
    press.host.select(press.drawing.tab(sheets[0]), None)


def _used(study: "Study") -> str:
    from mortaff.wording.doubts import households_used

    return str(households_used(study))


def _open_brief(press: Press, name: str, write: Callable[..., Path]) -> Outcome:
    from mortaff.excel.house_style.finding import HouseStyleError, in_force
    from mortaff.report.fonts import font_warnings
    from mortaff.report.pdf import NO_PDF

    press.progress("Writing the brief")
    path, style = press.results_folder / name, in_force()
    with font_warnings() as warnings:
        try:
            path = style.apply(lambda folder: write(path, templates=folder)) if style else write(path)
        except HouseStyleError as error:
            # An analyst may be unable to mend it, and still needs the brief today.
            if not press.host.confirm(f"{error}\n\nWrite this brief without the house style?"):
                return Outcome(f"stopped. There is a fault in {style}.", failed=True)
            path = write(path)
    done, shown = f"Wrote {path}", show_file(path)
    if remarks := warnings if path.suffix == ".pdf" else [NO_PDF]:
        return Outcome(done, "\n\n".join([*remarks, done]))
    return Outcome(done, "" if shown else done)


def _selected_household(study: "Study", cell: tuple[str, int, int] | None) -> str | None:
    rows = study.households.sheet_row
    if rows is None or cell is None or cell[0].strip().casefold() != "households":
        return None
    (found,) = (rows == cell[1] + 1).nonzero()
    return str(study.households.id[found[0]]) if len(found) else None


if __name__ == "__main__":
    main(*sys.argv[1:])
    leave_a_standby(sys.argv[2], _HOST)
