"""The engine's messages, as a window shows them. No Qt."""

import re

IMPORT_LABELS = {
    "--sheet": "&Sheet",
    "--table": "&Table",
    "--lines": "&Lines",
    "--x": "&Nodes",
    "--y": "&Values",
    "--dy": "De&rivatives",
    "--header": "&Header",
    "--transpose": "Trans&pose",
    "--encoding": "&Encoding",
    "--delimiter": "&Delimiter",
    "--decimal": "Decimal &mark",
    "--thousands": "Th&ousands",
    "--missing": "Missin&g marks",
    "--date-order": "D&ate order",
    "--time-unit": "Time &unit",
    "--time-origin": "Time origin",
    "--widths": "Column &widths",
    "--unfold": "Un&fold",
    "--hidden-rows": "Hidden rows",
    "--break": "&Breaks",
    "--all-columns": "All &columns",
    "--x-uncertainty-column": "Uncertainty of nodes",
    "--y-uncertainty-column": "Uncertainty of values",
}
_FLAG = re.compile(f"(?<![\\w'-])(?:{'|'.join(IMPORT_LABELS)})(?![\\w-])")


def without_options(text: str) -> str:
    """The engine's advice, less its asides for the command line such as ``(--window K)``."""
    return re.sub(r" \(--[a-z][\w -]*\)", "", text)


def named_options(message: str) -> list[str]:
    """The reading options that a message names, each once."""
    return list(dict.fromkeys(_FLAG.findall(message)))


def in_dialog_words(message: str) -> str:
    """The reader names command-line options. Here each is a control, so it goes by that control's label."""
    return _FLAG.sub(lambda flag: f"“{IMPORT_LABELS[flag[0]].replace('&', '')}”", message)


def outside_the_dialog(*messages: str) -> list[str]:
    """The reader's messages in the import dialog's words, and then where to find the controls they name."""
    controls = in_dialog_words(", ".join(named_options(" ".join(messages))))
    pointer = [f"To set {controls}, read the table from a file with File > Import."] if controls else []
    return [*map(in_dialog_words, messages), *pointer]
