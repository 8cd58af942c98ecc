"""These files stand for what users wrote or saved with a release. When one fails, mend mortaff, not the file.

A release adds its own files, and never changes those of an earlier one.
"""

from hashlib import sha256
from pathlib import Path

import pytest

FROZEN = {
    "excel/live/format-1-results.xlsx": "8cc1b6a8b16633a4",
    "excel/study/format-1.xlsm": "dfa6fb0be112bf4c",
    "releases/v1_0/house-style/brief.css": "615fa00dc7a49797",
    "releases/v1_0/house-style/brief.html": "cdf3c463939b117a",
    "releases/v1_0/house-style/colours.html": "6381be29876d1a3d",
    "releases/v1_0/names.json": "257471f51f81a48d",
    "releases/v1_0/test_add_in.py": "6c0875ece2d955ad",
    "releases/v1_0/test_commands.py": "8d2d576cd181d269",
    "releases/v1_0/test_python.py": "c1a6abe6f621ae08",
    "releases/v1_0/test_template.py": "27d322dc675f5f62",
    "releases/v1_0/user_study.py": "70353498af788481",
    "releases/v1_1/study.xlsx": "d411074a88671a30",
    "releases/v1_1/test_study.py": "db34aa1f4bf30b1e",
}


@pytest.mark.parametrize("name", FROZEN)
def test_a_frozen_file_is_as_it_was_released(name):
    assert sha256((Path(__file__).parents[1] / name).read_bytes()).hexdigest().startswith(FROZEN[name])
