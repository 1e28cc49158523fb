"""``python -m benchmarks [PART ...]`` prints each part as a Markdown table."""

import argparse
import importlib
import platform

from newtonhra import warm_up
from newtonhra.parallel import core_count

from .measuring import markdown

PARTS = ("scoring", "lookups", "reading", "files", "surfaces", "peers", "growth", "application")

parser = argparse.ArgumentParser(prog="python3 run.py benchmark")
parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
chosen = parser.parse_args().parts or PARTS
if unknown := set(chosen) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()!r}")
print(f"{platform.machine()}, {core_count()} cores, Python {platform.python_version()}\n")
warm_up()
for part in chosen:
    print(f"## {part}\n", flush=True)
    print(markdown(importlib.import_module(f"benchmarks.{part}").measure()), end="\n\n", flush=True)
