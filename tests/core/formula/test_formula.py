from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra.arithmetic.exact import parse_number
from newtonhra.errors import Cancelled, InputError, LimitError
from newtonhra.formula.function import FUNCTIONS, Formula
from newtonhra.problem.nodes import Nodes

mp = mpmath.mp.clone()
mp.dps = 200


def real(value):
    return mp.mpf(value.numerator) / value.denominator


def assert_correct(text, x, expected):
    formula = Formula(text)
    assert abs(real(parse_number(formula.texts([x])[0])) - expected) <= abs(expected) * 5.001e-40
    assert abs(real(formula.values([x])[0]) - expected) <= abs(expected) * 1e-48


@pytest.mark.parametrize(
    ("text", "x", "expected"),
    [
        ("1/(1+25*x^2)", "0.3", "4/13"),
        ("0.1+0.2-x", "0.3", "0"),
        ("-x^2", 3, "-9"),
        ("2^3**2", 0, "512"),
        ("2^-x*4", 3, "0.5"),
        ("8/4/2 - 3 - 2", 0, "-4"),
        ("X × 2 − 1", "1e-3", "-0.998"),
        ("x^0", 0, "1"),
        ("(-1)^x", 10**30 + 1, "-1"),
        ("sqrt(x)", "0.01", "0.1"),
        ("x^(2/3)", "8/27", "4/9"),
        ("cbrt(x)", -27, "-3"),
        ("log10(x) + log2(8) + ln(1) + exp(0)", "1e-7", "-3"),
        ("gamma(x)", 6, "120"),
        ("x*x", "1e-4000", "1e-8000"),
        ("exp(-x)*sin(pi*x)", 7, "0"),
        ("cos(π*x + pi/2)", 10**40, "0"),
        ("sin(x*pi/6)", 1, "0.5"),
        ("tan(pi*x)", "-1/4", "-1"),
        ("sin(x)^2 + cos(x)^2 - 1", 2, "0"),
        ("(sqrt(x)^2 - x)^2", 2, "0"),
        ("max(x, 1/3) + min(x, pi)", "1/4", "7/12"),
        ("floor(pi*x) + ceil(x) + sign(-x)", "1.5", "5"),
    ],
)
def test_exact_values(text, x, expected):
    assert Formula(text).texts([x]) == [expected]
    assert Formula(text).values([x]) == [parse_number(expected)]


@pytest.mark.parametrize("name", [name for name, arguments in FUNCTIONS.items() if arguments == 1])
def test_every_function_against_mpmath(name):
    function = {"abs": abs, "log2": lambda x: mp.log(x, 2)}.get(name) or getattr(mp, name)
    for x in Fraction(1, 7), Fraction(9, 10), Fraction(3, 10**30):
        x += name == "acosh"
        assert_correct(f"{name}(x)", x, function(real(x)))


@given(st.fractions(-50, 50, max_denominator=10**12).filter(lambda x: x.denominator > 1))
def test_compound_formulas_against_mpmath(x):
    t = real(x)
    assert_correct("exp(-x)*sin(pi*x)", x, mp.exp(-t) * mp.sinpi(t))
    assert_correct("abs(x)^e - log(1+x^2)/pi", x, abs(t) ** mp.e - mp.log(1 + t * t) / mp.pi)
    assert_correct("(x-sin(x))^3 + x^31", x, (t - mp.sin(t)) ** 3 + t**31)


def test_cancellation_is_not_mistaken_for_zero():
    assert_correct("exp(x)-1", "1e-9000", mp.mpf("1e-9000"))
    assert_correct("1-tanh(x)", 5000, 2 * mp.exp(-10000))
    assert_correct("sin(pi*x)", 1 + Fraction(1, 10**900), -mp.pi * mp.mpf("1e-900"))
    assert_correct("sin(x)", "1e150", mp.sin(mp.mpf(10) ** 150))


def test_inexact_text_has_forty_digits():
    assert Formula("exp(log(x))").texts([2]) == ["2." + "0" * 39]
    assert Formula("pi*x").texts([1]) == ["3.141592653589793238462643383279502884197"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "empty"),
        ("2x", "position 2: an operator is missing"),
        ("1+", "position 3: .* the text ends"),
        ("2*(x+1", "position 3: this bracket is never closed"),
        ("x)", "position 2: this bracket was never opened"),
        ("0,5*x", "position 2: a comma"),
        ("1+sine(x)", "position 3: 'sine' is not known"),
        ("sin x", "needs brackets"),
        ("max(x)", "takes 2 arguments, not 1"),
        ("__import__('os')", "position 1: '__import__' is not known"),
        ("x.real", "position 2"),
        ("x²", "position 2"),
        ("1e999999999", "exponent beyond"),
        pytest.param("(" * 900 + "x" + ")" * 900, "nested", id="brackets"),
        pytest.param("-" * 1900 + "x", "nested", id="signs"),
        pytest.param("x^" * 900 + "x", "nested", id="powers"),
        pytest.param("x+" * 10**6, "at most 2,000 characters", id="long"),
    ],
)
def test_unreadable_text(text, message):
    with pytest.raises(InputError, match=message):
        Formula(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(x+1)", r"divides by zero \(position 2\)"),
        ("1/sin(pi*x)", "divides by zero"),
        ("sqrt(x)", "square root"),
        ("log(x+1)", "logarithm"),
        ("x^0.5", "fractional power"),
        ("(x+1)^-1", "negative power"),
        ("tan(pi*x/2)", "pole"),
        ("gamma(x)", "pole"),
        ("asin(x-0.5)", "asin"),
    ],
)
def test_undefined_points_are_named(text, cause):
    with pytest.raises(InputError, match=f"row 2, at x = -1, .*{cause}"):
        Formula(text).texts(["0.5", "-1"])
    with pytest.raises(InputError, match="line 9"):
        Formula(text).texts(Nodes(["0.5", "-1"], places=["line 4", "line 9"]))
    assert [value is None for value in Formula(text).values(["0.5", "-1"])] == [False, True]


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "9^9^9",
        "exp(exp(exp(99)))",
        "sin(1e9999^99)",
        "gamma(gamma(gamma(99.5)))",
        "(1+1e-999)^1e9999",
        "floor(9^9^9)",
        "1/(sqrt(2)^2-2)",
        "1e9999*1e9999",
        "2^(1e9999+0.5)",
    ],
)
def test_runaway_formulas_are_refused(text):
    with pytest.raises(InputError, match=r"row 1.*too large"):
        Formula(text).texts([1])
    assert Formula(text).values([1]) == [None]


def test_a_value_below_the_smallest_cell_is_not_written_as_zero():
    with pytest.raises(LimitError, match="too small"):
        Formula("exp(-x^2)").texts([200])
    assert Formula("exp(-x^2)").values([200]) == [0]


_formulas = st.recursive(
    st.sampled_from(["x", "pi", "e", "0", "1", "-2", "0.5", "1e9999", "1e-9999", "99"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from([f for f, n in FUNCTIONS.items() if n == 1]), inner)
    ),
    max_leaves=6,
)


@given(_formulas | st.text("x1.e+-*/^(), pisn", max_size=12))
def test_any_text_gives_readable_cells_or_an_input_error(text):
    try:
        cell = Formula(text).texts(["-1/3"])[0]
    except InputError as error:
        assert "formula" in str(error)
    else:
        value = Formula(text).values(["-1/3"])[0]
        assert abs(parse_number(cell) - value) <= abs(value) / 10**39


def test_one_slow_point_can_be_cancelled():
    calls = []

    def cancel_later(fraction, stage):
        calls.append(fraction)
        if len(calls) == 20:
            raise Cancelled

    with pytest.raises(Cancelled):
        Formula("sin(x)^2+cos(x)^2-1").values([1], cancel_later)


def test_threads_keep_their_own_precision():
    jobs = [("exp(x)-1", [f"{k}e-300" for k in range(1, 60)]), ("sin(x)", list(range(1, 400)))] * 2
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda job: Formula(job[0]).texts(job[1]), jobs))
    assert together == [Formula(text).texts(nodes) for text, nodes in jobs]
