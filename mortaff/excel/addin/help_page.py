"""The page that the Help button shows, and that the zip holds."""

from mortaff.excel.addin.sources import rendered
from mortaff.excel.buttons import BUTTONS
from mortaff.excel.functions import FUNCTIONS
from mortaff.version import VERSION


def help_page() -> str:
    return rendered("help.html", version=VERSION, buttons=BUTTONS, functions=FUNCTIONS.values())
