import csv
import ctypes
import math
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from newtonhra import InputError, LimitError, interpolate

T = np.arange(1, 13)
SMOOTH = [f"{2 + math.sin(t / 2):.6f}" for t in T]
CHEBYSHEV = np.cos(np.pi * np.arange(56) / 55)
DATES = [f"2460000.{k}1" for k in range(6)]
CURVES = {
    "one polynomial": lambda: interpolate(["0", "0.1", "0.2", "0.4", "-1"], ["1", "1.1", "-1.2", "0", "7"]),
    "a constant": lambda: interpolate([1, 2], [-3, -3]),
    "high degree": lambda: interpolate(CHEBYSHEV, 1 / (1 + 25 * CHEBYSHEV**2)),
    "coefficients beyond doubles": lambda: interpolate(CHEBYSHEV[::2] * 1e-20, np.sin(9 * CHEBYSHEV[::2])),
    "far nodes": lambda: interpolate(DATES, SMOOTH[:6]),
    "derivatives": lambda: interpolate([0, 1, 3], [0, 1, 2], derivatives=[[0, None, 5]]),
    "odd window": lambda: interpolate(T, SMOOTH, window=3),
    "auto": lambda: interpolate(T, SMOOTH, window="auto"),
    "log scales": lambda: interpolate(T, SMOOTH, window=4, log="xy", extrapolate=True),
    "period": lambda: interpolate(T, (50 * T + T * T + 180) % 360 - 180, window=4, period=360),
    "break and gaps": lambda: interpolate([1, 2, 3, 3, 4, 8, 11, 12], SMOOTH[:8], breaks=[3], max_gap=2),
    "breaks at the ends": lambda: interpolate(
        [1, *T], [9, *SMOOTH], window=2, breaks=[1, "12.2"], extrapolate=True
    ),
    "monotone": lambda: interpolate(T, [0, 0, 0, 1, 5, 5, 6, 9, 9, 9, 9, 20], monotone=True),
}


def in_python(text, x, folder):
    names = {}
    exec(text, names)
    assert set(names) == {"__builtins__", "f"}
    return [names["f"](point) for point in x]


def in_c(text, x, folder):
    if shutil.which("gcc") is None:
        pytest.skip("gcc is missing")
    (folder / "f.c").write_text(text + "\n", encoding="utf-8")
    flags = "-std=c99 -Wall -Werror -pedantic -ffp-contract=off -shared -fPIC f.c -o f.so -lm"
    subprocess.run(["gcc", *flags.split()], cwd=folder, check=True)
    f = ctypes.CDLL(str(folder / "f.so")).f
    f.argtypes, f.restype = [ctypes.c_double], ctypes.c_double
    return [f(point) for point in x]


def in_a_spreadsheet(text, x, folder):
    if shutil.which("ssconvert") is None:
        pytest.skip("Gnumeric's ssconvert is missing")
    from openpyxl import Workbook

    book = Workbook()
    for row, point in enumerate(x, 1):
        # The workbook's writer keeps 16 digits, so x is built from two integers.
        above, below = point.as_integer_ratio()
        book.active.append([f"={above}/2^{below.bit_length() - 1}", text.replace("A1", f"A{row}")])
    book.save(folder / "in.xlsx")
    subprocess.run(
        ["ssconvert", "--recalc", "in.xlsx", "out.csv"], cwd=folder, check=True, capture_output=True
    )
    return [
        float(row[1].replace("#N/A", "nan"))
        for row in csv.reader((folder / "out.csv").read_text().splitlines())
    ]


RUNNERS = {"python": in_python, "c": in_c, "excel": in_a_spreadsheet}


@pytest.mark.parametrize("language", RUNNERS)
@pytest.mark.parametrize("name", CURVES)
def test_a_formula_computes_the_curve(name, language, tmp_path):
    p = CURVES[name]()
    low, high = map(float, p.problem.nodes.span)
    x = [*np.linspace(low, high, 23).tolist(), *np.random.default_rng(0).uniform(low, high, 20).tolist()]
    x += [0.5, 12.5] * (high == 12)
    formula, ours = p.expression(language), p.estimates(x).values.to_doubles()
    theirs = np.array(RUNNERS[language](formula, x, tmp_path))
    size = np.nanmax(np.abs(ours))
    assert formula.error <= size * (2e-13 if language == "excel" else 1e-14)
    np.testing.assert_allclose(theirs, ours, rtol=0, atol=4 * formula.error + 2e-15 * size)


def test_text_and_latex():
    p = interpolate([0, 1, 2], ["1", "3", "1e-7"])
    assert p.expression() == "f(x) = 1 + x*(2 + (x - 1)*(-2.49999995))"
    pieces = interpolate([-1, 0, 1], [0, "1e-7", 0], window=2, extrapolate=False)
    assert pieces.expression("text").splitlines()[0] in (
        f"f(x) = (x + 1)*1e-07   for -1 <= x {sign} 0" for sign in ("<", "<=")
    )
    latex = pieces.expression("latex")
    assert latex.startswith("f(x) = \\begin{cases}\n  (x + 1) \\cdot 1 \\times 10^{-7} & -1 \\le x")
    assert interpolate([1, 10, 100], [1000, 1, Fraction(1, 1000)], log="xy").expression().count("ln(x)") == 1


@pytest.mark.parametrize("language", ["python", "c", "excel", "text", "latex"])
@pytest.mark.parametrize(
    "name",
    [
        "*/ } #error x /*",
        "a\nraise SystemExit",
        '"""; 1/0 #',
        "end\\",
        "??/",
        "coding: utf-7",
        "=1+1",
        "\u2028é\0",
    ],
)
def test_names_cannot_become_code(language, name, tmp_path):
    p = interpolate([0, 1], [1, 3])
    text, plain = p.expression(language, x_name=name, y_name=name), p.expression(language)
    code = [[line for line in lines.splitlines() if " f is " not in line] for lines in (text, plain)]
    assert code[0] == code[1]
    if language in ("python", "c"):
        assert RUNNERS[language](text, [2.0], tmp_path) == [5]


def test_what_excel_cannot_hold_is_refused_with_the_way_round():
    t = np.arange(400)
    long = interpolate(t, np.sin(t / 9), window=4)
    with pytest.raises(LimitError, match=r"8,192 characters.*--between"):
        long.expression("excel")
    assert len(long.expression("excel", between=(10, 40), cell="$b$2")) < 8192
    with pytest.raises(LimitError, match=r"64 levels.*--window"):
        interpolate(t[:70], np.sin(t[:70])).expression("excel")
    assert in_python(long.expression("python"), [333.3], None) == pytest.approx([long(333.3)], rel=1e-14)


def test_bad_requests():
    p = interpolate([0, 1], ["1e400", 1])
    with pytest.raises(LimitError, match="range of doubles"):
        p.expression("c")
    with pytest.raises(InputError, match="Choose from excel"):
        p.expression("fortran")
    with pytest.raises(InputError, match="named like A1"):
        p.expression("excel", cell="A1)+CMD(")


def test_a_formula_that_loses_digits_says_so():
    p = interpolate([10**12 + k for k in range(4)], [0, 1, 0, 1], log="x")
    assert "off by" in p.expression("python").warnings[-1]
