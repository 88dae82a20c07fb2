"""Answers for Python's re, in the protocol that mod.rs describes."""

import json
import re
import signal
import sys
import unicodedata
import warnings
from re import _compiler, _parser
from re import _constants as op
from unittest import mock

assert sys.version_info[:2] == (3, 13), sys.version
warnings.simplefilter("ignore")
MAX_SECONDS = 1
optimize_charset = _compiler._optimize_charset


def inside_a_loop(pattern, flags):
    """As (?:pattern){1}. Only inside a loop does re put all captures back when it backtracks."""
    tree = _parser.parse(pattern, flags)
    return _compiler.compile(_parser.SubPattern(tree.state, [(op.MAX_REPEAT, (1, 1, tree))]), flags)


def without_first_class(pattern, flags):
    """A search may skip ahead to a class that re has drawn out of alternatives."""
    with mock.patch.object(_compiler, "_get_charset_prefix", lambda *_: None):
        return _compiler.compile(pattern, flags)


def with_astral_cases(pattern, flags):
    """Under i, re lowers a class's members only up to U+FFFF, and past it ignores the a flag."""

    def optimize(members, iscased=None, lower=None, extra=None):
        if lower:
            members = [
                (kind, lower(c) if kind is op.LITERAL and c > 0xFFFF else c) for kind, c in members
            ]
        members, has_cases = optimize_charset(members, iscased, lower, extra)
        if lower and not extra:
            members = [
                (op.RANGE if kind is op.RANGE_UNI_IGNORE else kind, c) for kind, c in members
            ]
        return members, has_cases

    with mock.patch.object(_compiler, "_optimize_charset", optimize):
        return _compiler.compile(pattern, flags)


def with_loose_aliases(pattern, flags):
    """The fault is ours: we cannot tell where the spaces and hyphens of an alias belong."""
    lookup = unicodedata.lookup
    with mock.patch.object(
        unicodedata, "lookup", lambda name: lookup(re.sub("^L[ -]F$", "LF", name))
    ):
        return _compiler.compile(pattern, flags)


COMPILERS = {
    None: _compiler.compile,
    "first class": without_first_class,
    "stale captures": inside_a_loop,
    "astral cases": with_astral_cases,
    "loose aliases": with_loose_aliases,
}


def groups(match):
    spans = [span if span[0] >= 0 else None for span in match.regs]
    while spans[-1] is None:
        spans.pop()
    return spans


def answer(pattern, flags, text, workaround):
    try:
        regex = COMPILERS[workaround](
            pattern, sum(getattr(re, flag.upper()) for flag in set(flags))
        )
    except (re.error, OverflowError, ValueError):
        return "refused"
    try:
        found = [[regex.fullmatch(text)], [regex.search(text)], regex.finditer(text)]
        return {"matches": [[groups(match) for match in matches if match] for matches in found]}
    except SystemError as error:
        return {"failed": str(error)}


def give_up(*_):
    raise TimeoutError


signal.signal(signal.SIGVTALRM, give_up)
for line in sys.stdin.buffer:
    question = json.loads(line)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, MAX_SECONDS)
        reply = answer(**question)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except TimeoutError:
        reply = None
    print(json.dumps(reply), flush=True)
