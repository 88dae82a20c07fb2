"""Every route, through a generated client: what it parses must be what the server sent.

A generated client drops in silence what it takes for an unknown field, so each reply is turned back
into JSON and compared. The replies must also reach every variant of a step, a node and a result.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import attrs
from rxtrace_client import Client, models
from rxtrace_client.api.operations import get_health, get_info, get_metrics
from rxtrace_client.api.regex import check, explain, match, parse, replace, seek, unquote
from rxtrace_client.api.web import get_open_api, get_page

HERE = Path(__file__).parent
DOCUMENT = json.loads((HERE / "../../docs/openapi.json").read_text(encoding="utf-8"))
SAMPLES = json.loads((HERE / "../server/samples.json").read_text(encoding="utf-8"))
REQUEST_TYPES = {
    parse: models.PatternRequest,
    explain: models.PatternRequest,
    match: models.MatchRequest,
    replace: models.ReplaceRequest,
    check: models.CheckRequest,
    seek: models.SeekRequest,
    unquote: models.PatternRequest,
}

seen_models: set[str] = set()
seen_routes: set[str] = set()


@contextmanager
def server(*options: str) -> Iterator[Client]:
    command = [sys.argv[1], "web", "--listen", "127.0.0.1:0", "--threads", "1", *options]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            url = process.stdout.readline().split()[-1]
            hooks = {"request": [lambda request: seen_routes.add(request.url.path)]}
            with Client(url, httpx_args={"trust_env": False, "event_hooks": hooks}) as client:
                yield client
        finally:
            process.terminate()


def note_models(value: object) -> None:
    if isinstance(value, list):
        for item in value:
            note_models(item)
    elif attrs.has(type(value)):
        seen_models.add(type(value).__name__)
        note_models(list(attrs.astuple(value, recurse=False)))


def round_trip(response, status: int = 200) -> None:
    assert response.status_code == status, response
    if isinstance(response.parsed, str):
        sent, kept = response.content.decode(), response.parsed
    else:
        sent, kept = json.loads(response.content), response.parsed.to_dict()
    assert kept == sent, f"the server sent\n{sent}\nand the client kept\n{kept}"
    note_models(response.parsed)


def ask(client: Client, route, status: int = 200, **payload) -> None:
    body = REQUEST_TYPES[route].from_dict(payload)
    assert body.to_dict() == payload
    round_trip(route.sync_detailed(client=client, body=body), status)


def subjects(strings: list[str], fragment: str) -> list[dict[str, str]]:
    return [{"string": string, "fragment": fragment} for string in strings]


def ask_for_answers(client: Client) -> None:
    for sample in SAMPLES:
        strings = subjects(sample["strings"], sample["fragment"])
        for regex, flags in sample["patterns"]:
            pattern = {"regex": regex, "flags": flags, "dialect": sample["dialect"]}
            ask(client, parse, **pattern, narrate=True)
            ask(client, explain, **pattern)
            ask(client, match, **pattern, strings=strings)
    extras = {"first_step": 2, "max_steps": 6, "profile": True, "diagnose": True, "narrate": True}
    strings = subjects(["aa", "A", "a" * 20 + "!"], "all")
    for regex in ["(?<n>(a))", "^(a+)+$", "/a/i", "*.rs"]:
        ask(client, match, regex=regex, strings=strings, **extras)
    for regex, replacement in [("a", "<$0>"), ("a", r"\Q"), ("a", "$1"), ("(", "")]:
        ask(client, replace, regex=regex, replacement=replacement, strings=strings)
    for regex in ["a^b", r"\s+$", "^(a+)+$", r"^(a+)\1$", "[A-z]|a", "("]:
        ask(client, check, regex=regex, portable_to=["javascript"])
    for regex in ["a+b", "a+c", "("]:
        ask(client, seek, regex=regex, string="aab", match=0)
        ask(client, seek, regex=regex, string="aab", breakpoints=[[2, 3]], backward=True)
    for regex in ["/a+/gi", r'r"\d"', "a"]:
        ask(client, unquote, regex=regex)


def ask_for_limits_and_errors(client: Client) -> None:
    strings = subjects(["a"], "whole")
    ask(client, match, regex="(?R)", strings=strings, max_steps=2)
    ask(client, replace, regex="(?R)", replacement="", strings=strings)
    ask(client, seek, regex="(?R)", string="a", match=0)
    ask(client, parse, 400, regex="a", flags="y")
    ask(client, explain, 413, regex="a" * 100_001)
    ask(client.with_headers({"Sec-Fetch-Site": "cross-site"}), check, 403, regex="a")


def variants(name: str) -> set[str]:
    choices = DOCUMENT["components"]["schemas"][name].get("oneOf")
    if choices is None:
        return {name}
    return set().union(*(variants(choice["$ref"].rpartition("/")[2]) for choice in choices))


def main() -> None:
    with server("--gzip") as client:
        for route in [get_health, get_info, get_metrics, get_page, get_open_api]:
            round_trip(route.sync_detailed(client=client))
        ask_for_answers(client)
        ask_for_limits_and_errors(client)

    assert seen_routes == set(DOCUMENT["paths"]), seen_routes
    unions = ["Step", "Node", "ParseError", "MatchResult", "Growth"]
    unions += ["ReplaceData", "ReplaceResult", "SeekData"]
    unseen = set().union(*map(variants, unions)) - seen_models
    assert not unseen, f"no reply was read as {sorted(unseen)}"
    print(f"{len(seen_routes)} routes and {len(seen_models)} models came through unchanged")


if __name__ == "__main__":
    main()
