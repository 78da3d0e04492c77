"""The README and docs/: every example runs, and every link leads somewhere.

A page's blocks run in order, in one folder. One marked `not-run` is passed over: it installs something or needs a
cluster. `cargo test` runs the Rust ones.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)(.*)\n((?s:.*?))^```$", re.MULTILINE)

# The files that the examples speak of.
WRITTEN = {
    "roads.csv": "from,to,minutes\ndepot,mill,3\nmill,port,4\n",
    "shops.txt": "port\nmill\n",
    "homes.csv": "id,lon,lat\nAda,52.29,54.90\nBo,52.31,54.91\n",
    "clinics.csv": "id,lon,lat\nnorth,52.30,54.91\neast,52.33,54.89\n",
    "roads.gr": "p sp 3 3\na 1 2 3\na 2 3 4\na 3 1 9\n",
}
PUBLIC = {
    "USA-road-d.NY.gr.gz": ("REKNIT_DATA", "usa/USA-road-d.NY.gr.gz"),
    "city.osm.pbf": ("REKNIT_DATA", "cities/*.pbf"),
    "Philadelphia_net.tntp": ("REKNIT_FORMATS", "Philadelphia_net.tntp"),
    "ChicagoSketch_net.tntp": ("REKNIT_FORMATS", "ChicagoSketch_net.tntp"),
    "ChicagoSketch_trips.tntp": ("REKNIT_FORMATS", "ChicagoSketch_trips.tntp"),
}


def examples(page):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [block for block in blocks if block[0] not in ("text", "toml", "rust") and "not-run" not in block[1]]


def lay_out_files(folder, code):
    for name, text in WRITTEN.items():
        (folder / name).write_text(text)
    shutil.copytree(ROOT / "examples", folder / "examples")
    shutil.copy(ROOT / "crates/formats/tests/packed/town.gpkg", folder)
    for name in ("before", "after"):
        shutil.copytree(ROOT / "crates/harness/report/tests/format-1", folder / name)
    for name, (variable, pattern) in PUBLIC.items():
        if name in code:
            if variable not in os.environ:
                pytest.skip(f"{name} needs {variable}")
            (folder / name).symlink_to(min(Path(os.environ[variable]).glob(pattern)))


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    command = ROOT / "target/debug/reknit"
    assert command.exists(), "build the command first: cargo build"
    monkeypatch.setenv("PATH", str(command.parent), prepend=os.pathsep)
    monkeypatch.setenv("REKNIT_OFFLINE", "1")
    monkeypatch.chdir(tmp_path)
    lay_out_files(tmp_path, "".join(code for _, _, code in examples(page)))
    names = {}
    for language, _, code in examples(page):
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
            results = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test, clear_globs=False)
            assert (results.failed, results.attempted > 0) == (0, True)
            names = test.globs
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", code, re.MULTILINE):
                printed = subprocess.run(
                    ["sh", "-ec", f"{command} 2>&1"], check=True, stdout=subprocess.PIPE, text=True
                )
                assert doctest.OutputChecker().check_output(shown, printed.stdout, doctest.ELLIPSIS), printed.stdout
        else:
            interpreter = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}[language]
            subprocess.run([*interpreter, code], check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert targets
    assert [target for target in targets if not (page.parent / target).exists()] == []
