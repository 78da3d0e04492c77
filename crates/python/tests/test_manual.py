"""The README and docs/: every example runs, and every link leads somewhere.

A page's examples run in order, as in one terminal, from the top of a copy of the repository. An example that is marked
`not-run` is skipped: it builds, installs or downloads something. `cargo test` runs the Rust examples.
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

# The files that the manual tells the reader to download.
PUBLIC = {
    "city.osm.pbf": ("REKNIT_DATA", "cities/Almetyevsk.osm.pbf"),
    "Philadelphia_net.tntp": ("REKNIT_FORMATS", "Philadelphia_net.tntp"),
    "ChicagoSketch_net.tntp": ("REKNIT_FORMATS", "ChicagoSketch_net.tntp"),
    "ChicagoSketch_trips.tntp": ("REKNIT_FORMATS", "ChicagoSketch_trips.tntp"),
}


def examples(page):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [block for block in blocks if block[0] not in ("text", "toml", "rust") and "not-run" not in block[1]]


def copy_examples(folder):
    """Copies only the committed files, since a reader may have left results in the folder."""
    for name in subprocess.check_output(["git", "ls-files", "examples"], cwd=ROOT, text=True).splitlines():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)


def prepare_for(code):
    """Follows the example's `cd`, supplies the files that the reader brings, and returns the rest of the example."""
    if change := re.match(r"(?:\$ )?cd (\S+)\n", code):
        os.chdir(change[1])
        code = code[change.end() :]
    if "your.gpkg" in code:
        shutil.copy(ROOT / "crates/formats/tests/packed/town.gpkg", "your.gpkg")
    for name, (variable, path) in PUBLIC.items():
        if name in code and not Path(name).exists():
            if variable not in os.environ:
                pytest.skip(f"{name} needs {variable}")
            Path(name).symlink_to(Path(os.environ[variable], path))
    return code


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    command = ROOT / "target/debug/reknit"
    assert command.exists(), "build the command first: cargo build"
    monkeypatch.setenv("PATH", str(command.parent), prepend=os.pathsep)
    monkeypatch.setenv("REKNIT_OFFLINE", "1")
    monkeypatch.chdir(tmp_path)
    copy_examples(tmp_path)
    names = {}
    for language, _, example in examples(page):
        code = prepare_for(example)
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
            results = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test, clear_globs=False)
            assert (results.failed, results.attempted > 0) == (0, True)
            names = test.globs
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", code, re.MULTILINE):
                printed = subprocess.run(
                    ["sh", "-ec", command], check=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
                )
                assert doctest.OutputChecker().check_output(shown, printed.stdout, doctest.ELLIPSIS), printed.stdout
        else:
            interpreter = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}[language]
            subprocess.run([*interpreter, code], check=True)


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_lead_to_files_and_headings(page):
    def is_broken(link):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        return not target.exists() or (anchor and anchor not in anchors(target))

    links = re.findall(r"\]\(([^):]+)\)", prose(page))
    assert links
    assert [link for link in links if is_broken(link)] == []
