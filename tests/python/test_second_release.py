"""A script that was written for release 0.2 keeps working."""
import runpy

from conftest import ROOT

import tessera

SCRIPT = ROOT / "tests/fixtures/release-2/python/use_package.py"


def test_a_script_of_the_second_release_prints_what_it_printed(capsys):
    runpy.run_path(str(SCRIPT))
    expected = SCRIPT.with_name("output.txt").read_text().splitlines()
    expected.remove("a run is not pickled")  # That release refused to, and the script says so when it is refused.
    assert capsys.readouterr().out.splitlines() == expected


def test_the_package_has_the_version_of_the_command_line(command):
    assert command("--version") == f"tessera {tessera.__version__}\n"
    assert tuple(map(int, tessera.__version__.split("."))) >= (0, 3, 0)
