"""Answers for re.sub, in the protocol that templates.rs describes."""

import json
import re
import sys

assert sys.version_info[:2] == (3, 13), sys.version

for line in sys.stdin.buffer:
    pattern, flags, text, template = json.loads(line)
    regex = re.compile(pattern, sum(getattr(re, flag.upper()) for flag in flags))
    try:
        reply = [regex.sub(template, text, count=count) for count in (1, 0)]
    except (re.error, IndexError):
        reply = None
    print(json.dumps(reply), flush=True)
