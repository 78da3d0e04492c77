"""Networks from files, through the command line's readers."""

import re
import warnings
from typing import Any

from . import _native
from ._ids import Ids

DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(["format", "weight", "directed", "columns", "delimiter", "decimal", "encoding"]),
    "unweighted": False,
    "no_header": False,
    "skip_lines": 0,
}
# The command line's words work too.
DELIMITER_OF_WORD = {"tab": "\t", "space": " "}
MARK_OF_WORD = {"point": ".", "comma": ","}
# The readers advise in the command line's terms. Longer flags come before those that they start with.
ARGUMENT_OF_FLAG = {
    "--columns FROM,TO": "columns=(FROM, TO)",
    "--decimal comma": 'decimal=","',
    "--decimal point": 'decimal="."',
    "--format edges": 'format="edges"',
    "--directed": "directed=True",
    "--undirected": "directed=False",
    "--unweighted": "unweighted=True",
    "--no-header": "no_header=True",
    "--skip-lines": "skip_lines=",
    **{f"--{name}": f"{name}=" for name in ["columns", "decimal", "delimiter", "encoding", "format", "weight"]},
}
FLAG = re.compile(rf"(?<=[ (])({'|'.join(ARGUMENT_OF_FLAG)})\b")


def read(path: str, **options: Any) -> tuple[_native.Network, Ids]:
    """The network in a file. Each guess of the reader is a warning."""
    options = DEFAULTS | options
    delimiter, decimal, columns = options["delimiter"], options.pop("decimal"), options["columns"]
    delimiter, decimal = DELIMITER_OF_WORD.get(delimiter, delimiter), MARK_OF_WORD.get(decimal, decimal)
    if columns is not None:
        names = columns.split(",") if isinstance(columns, str) else columns
        options["columns"] = tuple(str(name).strip() for name in names)
        if len(options["columns"]) != 2:
            raise ValueError(f"columns is {columns!r}; give the two columns of a link's ends")
    if options["directed"] not in (None, True, False):
        raise ValueError(f"directed is {options['directed']!r}; give True or False, or name the column 'directed'")
    if delimiter is not None and (len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n'):
        raise ValueError(f"the delimiter is {delimiter!r}; give one ASCII character other than a quote")
    if decimal not in (None, ".", ","):
        raise ValueError(f"the decimal mark is {decimal!r}; give '.' or ','")
    if options["skip_lines"] < 0:
        raise ValueError(f"skip_lines is {options['skip_lines']}; give 0 or more")
    options["delimiter"] = None if delimiter is None else ord(delimiter)
    options["decimal_comma"] = None if decimal is None else decimal == ","
    try:
        network, ids, notes = _native.read(path, options)
    except ValueError as error:
        raise ValueError(_in_python_terms(str(error))) from None
    for note in notes:
        warnings.warn(f"{path}: {_in_python_terms(note)}", stacklevel=3)
    return network, Ids(ids)


def _in_python_terms(message: str) -> str:
    return FLAG.sub(lambda flag: ARGUMENT_OF_FLAG[flag[0]], message)
