"""What every report of these tools shares: its setting, and its CSV files."""

import csv
import os
import platform
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

FORMAT_VERSION = 1


def write_tables(folder: Path, tables: Mapping[str, Sequence[Any]], packages: Sequence[str]) -> str:
    """Writes each list of dataclasses to a file, with the setting in every row. Returns the setting in words."""
    setting = _setting(packages)
    folder.mkdir(parents=True, exist_ok=True)
    for name, records in tables.items():
        rows = [asdict(record) | setting | {"format_version": FORMAT_VERSION} for record in records]
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0], lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    return "; ".join(f"{name} {value}" for name, value in setting.items())


def _cpu() -> str:
    """Virtual machines give many generations one name, which the numbers tell apart."""
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}
    name = fields.get("model name", platform.processor())
    numbers = ", ".join(f"{key} {fields[key]}" for key in ("cpu family", "model") if key in fields)
    return f"{name} ({numbers})" if numbers else name


def _setting(packages: Sequence[str]) -> dict[str, str]:
    commit = subprocess.run(["git", "rev-parse", "--short", "HEAD"], capture_output=True, text=True, check=False)
    return {
        "cpu": _cpu(),
        "cores": str(os.cpu_count()),
        "commit": commit.stdout.strip() or "unknown",
        "python": platform.python_version(),
        **{package: version(package) for package in packages},
    }
