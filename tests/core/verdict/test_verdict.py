import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from newtonhra import CurveOptions, Formula, Problem, assess, interpolate, make_nodes, tables
from newtonhra.reading import ReadOptions, read_table
from newtonhra.verdict.suspects import suspects


def table(x, y, places=4):
    return Problem([f"{t:.6f}" for t in x], [f"{v:.{places}f}" for v in y])


def found(problem, **options):
    return [(f.kind, f.rows) for f in suspects(problem, CurveOptions("auto", **options), str)]


def remedied(problem, finding):
    rows = [row for row in range(len(problem)) if row not in finding.remedy.exclude_rows]
    return assess(problem.take(rows), **{"window": "auto", **finding.remedy.options})


CLEAN = {
    "sine": lambda x: np.sin(9 * x),
    "runge": lambda x: 1 / (1 + 100 * (x - 0.5) ** 2),
    "root at an end": np.sqrt,
    "kink": lambda x: np.abs(x - 0.37) + x * x,
    "growth": lambda x: np.exp(9 * x),
    "plateau": lambda x: np.minimum(x, 0.5) * 359,
    "nearly level": lambda x: 19 + x / 2000,
    "constant": lambda x: 0 * x + 99,
}


@pytest.mark.parametrize("name", CLEAN)
def test_clean_tables_get_no_finding(name):
    random = np.random.default_rng(0)
    for count in 6, 11, 25, 60, 300:
        even = np.linspace(0, 1, count)
        uneven = np.cumsum(random.uniform(0.3, 1, count))
        for x in even, (1 - np.cos(np.pi * even)) / 2, uneven / uneven[-1], 1000 ** (even - 1):
            for places in 2, 6:
                assert found(table(x, CLEAN[name](x.round(6)), places)) == [], (count, places, x[:3])


def test_random_nodes_noise_and_walks_seldom_pass_for_faults():
    random, alarms = np.random.default_rng(1), 0
    for count in [8, 15, 50, 200] * 10:
        x = np.sort(random.uniform(0, 100, count))
        alarms += bool(found(table(x, np.sin(x / 20))))
        for y in random.normal(size=count), np.cumsum(random.normal(size=count)):
            alarms += any(kind != "noise" for kind, _ in found(table(np.arange(count), y)))
    assert alarms <= 6  # of 120 tables


@pytest.mark.parametrize(("count", "row"), [(10, 4), (10, 2), (40, 20), (40, 37), (5000, 3210)])
def test_a_mistyped_digit_is_named_and_leaving_it_out_mends_the_table(count, row):
    x = np.linspace(0, 2, count)
    y = np.exp(x)
    y[row] += 0.02
    trust = assess(table(x, y), "auto")
    (finding,) = (f for f in trust.findings if f.rows)
    assert (finding.kind, finding.rows) == ("outlier", (row,)) and trust.level != "good"
    assert f"row {row + 1} " in finding.message and "about 0.02" in finding.message
    assert remedied(table(x, y), finding).level == "good"


@pytest.mark.parametrize(("count", "row"), [(40, 0), (40, 1), (40, 39), (5000, 0)])
def test_an_outer_row_is_named_when_it_is_further_off(count, row):
    x = np.linspace(0, 2, count)
    assert found(table(x, np.exp(x) + 0.2 * (np.arange(count) == row))) == [("outlier", (row,))]


def test_rows_are_named_in_the_tables_own_order():
    x = np.arange(30.0)[::-1]
    y = np.cos(x / 9)
    y[[5, 11]] -= 0.3
    assert sorted(found(table(x, y))) == [("outlier", (5,)), ("outlier", (11,))]


def faulty(kind):
    x = np.arange(40.0)
    y = np.sin(x / 8)
    if kind == "code":
        y[[0, 1, 17]] = -9999
    elif kind == "jump":
        y[20:] += 0.5
    elif kind == "wrap":
        y = (300 + 7 * x + y) % 360
    elif kind == "close":
        x[20], y[20] = 19.0001, y[19] + 0.0001
    elif kind == "gap":
        x[20:] += 30
    elif kind == "noise":
        y += np.random.default_rng(2).normal(0, 0.002, 40)
    return table(x, y if kind != "gap" else np.sin(x / 8))


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("code", (0, 1, 17)),
        ("jump", (19, 20)),
        ("wrap", (8, 9)),
        ("close", (19, 20)),
        ("gap", (19, 20)),
        ("noise", ()),
    ],
)
def test_each_fault_is_named_and_its_remedy_ends_it(kind, rows):
    (finding,) = assess(faulty(kind), "auto").findings
    assert (finding.kind, finding.rows) == (kind, rows)
    after = remedied(faulty(kind), finding)
    assert (after.level, after.findings) == ("good", ())


def test_many_faults_of_a_kind_become_one_finding_with_one_remedy():
    x = np.arange(400.0)
    problem = table(x, np.sin(x / 30) + x // 20)
    findings = assess(problem, "auto").findings
    assert len(findings) == 5 and "14 more" in findings[-1].message
    assert len(findings[-1].remedy.options["breaks"]) == 15


def test_a_log_scale_is_suggested_only_where_it_pays():
    x = [2**k for k in range(8)]
    power_law = Problem(x, [f"{t**-2.5:.6e}" for t in x])
    (finding,) = assess(power_law, "auto").findings
    assert finding.remedy.options == {"log": "xy"} and remedied(power_law, finding).findings == ()
    assert assess(table(np.arange(1, 30), 2 + np.sin(np.arange(1, 30) / 5)), "auto").findings == ()


def test_the_amplification_is_sought_in_every_gap():
    x = np.insert(np.arange(300.0), 102, 101.0001)
    problem = table(x, 19 + np.sin(x / 50), 2)
    trust = assess(problem, 4)
    largest = interpolate(problem, window=4).lebesgue(np.linspace(99, 104, 5001)).max()
    said = float(re.search(r"about (\S+)×", " ".join(trust.details))[1])
    assert said == pytest.approx(largest, rel=0.05) and trust.level == "poor"
    assert not re.search("at most|up to", trust.headline)


def test_exact_data_are_not_called_swamped():
    nodes = make_nodes("equispaced", 30, 0, 1)
    for problem in (
        Problem(range(60), [k * k for k in range(60)]),
        Problem(nodes, Formula("exp(x)").texts(nodes)),
    ):
        trust = assess(problem)
        assert (trust.level, trust.findings) == ("good", ())


@pytest.mark.parametrize("scale", ["e-900", "e900"])
def test_data_beyond_doubles_get_the_same_findings(scale):
    problem = faulty("jump")
    far = Problem(*([f"{float(v):.4f}{scale}" for v in column] for column in (problem.nodes, problem.values)))
    assert [(f.kind, f.rows) for f in assess(far, "auto").findings] == [("jump", (19, 20))]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_very_few_rows_get_no_green_tick(count):
    assert assess(Problem(range(count), [Fraction(k**3, 7) for k in range(count)]), "auto").level == "caution"


def test_the_table_has_the_headline_first_and_the_options_of_a_remedy():
    trust = assess(faulty("jump"), "auto")
    rows = list(tables.trust_table(replace(trust, details=())).rows())
    assert [row[2] for row in rows] == ["verdict", "jump"] and rows[1][4] == "add --break 20"


def test_real_tables(shared_data):
    def read(name, x, y):
        return read_table(shared_data / name, ReadOptions(x=x, y=(y,))).problem()

    orbit = read("glonass_r02.csv", "seconds", "z_km")
    assert [assess(orbit, window).level for window in (None, 2, "auto")] == ["poor", "good", "good"]
    assert assess(orbit, 2).findings[0].remedy.options == {"window": "auto"}
    assert found(orbit) == found(read("saturated_by_temperature.csv", "1", "2")) == []
    assert found(read("cu.nff", "1", "2"))[0] == ("code", tuple(range(67)))


def test_leaps_all_over_a_table_are_its_nature():
    x = np.linspace(0, 7, 100)
    rain = np.where(np.arange(300) % 11 == 5, np.arange(300) % 7 + 1.5, 0)
    for problem in table(x.round(2), np.sin(x), 6), table(np.arange(300), rain, 1):
        assert found(problem) == [("noise", ())]
