"""Compares `rxtrace lint --list` on Python's standard library with what `ast` finds there."""

import ast
import json
import re
import subprocess
import sys
import sysconfig
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

FUNCTIONS = [
    "compile",
    "search",
    "match",
    "fullmatch",
    "findall",
    "finditer",
    "split",
    "sub",
    "subn",
]


def callees(tree: ast.AST) -> set[str]:
    """How the file may spell the functions of `re`."""
    modules, members = {"re"}, set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules |= {alias.asname or "re" for alias in node.names if alias.name == "re"}
        elif isinstance(node, ast.ImportFrom) and node.module == "re":
            members |= {one.asname or one.name for one in node.names if one.name in FUNCTIONS}
    return members | {f"{module}.{name}" for module in modules for name in FUNCTIONS}


def patterns(path: Path) -> Iterator[str]:
    """Bytes are read as Latin-1, and half of a surrogate pair is an escape, as in the list."""
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):
        return
    names = callees(tree)
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in names:
            given = node.args[:1] or [one.value for one in node.keywords if one.arg == "pattern"]
            value = given[0].value if given and isinstance(given[0], ast.Constant) else None
            if isinstance(value, bytes):
                yield value.decode("latin-1")
            elif isinstance(value, str):
                yield re.sub("[\ud800-\udfff]", lambda half: f"\\u{ord(half[0]):04X}", value)


def main(binary: str) -> int:
    warnings.simplefilter("ignore")
    root = Path(sysconfig.get_path("stdlib"))
    files = sorted(path for path in root.rglob("*.py") if "site-packages" not in path.parts)
    command = [binary, "lint", "--list", *map(str, files)]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    listed = Counter((one["file"], one["regex"]) for one in map(json.loads, lines))
    readable = [path for path in files if re.search(rb"\bre\b", path.read_bytes())]
    wanted = Counter((str(path), regex) for path in readable for regex in patterns(path))
    missed = wanted - listed
    print(f"{len(files)} files of Python {sys.version.split()[0]}")
    print(f"ast finds {wanted.total()} patterns. Listed: {len(lines)}. Missed: {missed.total()}")
    for file, regex in missed:
        print(f"  {file}: {regex!r}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
