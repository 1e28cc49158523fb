"""The edits that give columns other roles, as functions from one study to the next. No Qt."""

from __future__ import annotations

from dataclasses import replace

from ..study import CURVE_KEY, NODE, ColumnRole, Study, curve_settings


def role_text(study: Study, role: ColumnRole) -> str:
    if role.kind == "unused" and role.time_axis:
        return "dates, not used"
    if role.of is None:
        return {"node": "x", "value": "values", "unused": "not used"}[role.kind]
    order = {0: "", 1: "", 2: "2nd ", 3: "3rd "}.get(role.order, f"{role.order}th ")
    return f"{order}{role.kind} of {study.names[role.of]}"


def possible_roles(study: Study, column: int) -> list[ColumnRole]:
    """What a column can become: values, unused, or a companion of x or of a shown column."""
    owners = [owner for owner in study.shown_columns if owner != column]
    derivatives = [
        ColumnRole("derivative", owner, len(set(study.derivative_columns(owner)) - {column}) + 1)
        for owner in owners
    ]
    uncertainties = [ColumnRole("uncertainty", owner) for owner in (NODE, *owners)]
    unused = ColumnRole("unused", time_axis=study.roles[column].time_axis)
    return [ColumnRole("value", shown=True), *derivatives, *uncertainties, unused]


def with_role(study: Study, column: int, role: ColumnRole) -> Study:
    """A new column of uncertainties takes the place of the one before it, and of a stated figure."""
    old = study.roles[column]
    changed = {}
    if role.kind == "uncertainty" and role.of is not None:
        owner = study.roles[role.of]
        changed[role.of] = replace(owner, stated=replace(owner.stated, figure=""))
        if (rival := study.uncertainty_column(role.of)) is not None:
            changed[rival] = ColumnRole("unused")
    return study.with_roles({**changed, column: replace(role, stated=old.stated, time_axis=old.time_axis)})


def with_nodes_from(study: Study, column: int) -> Study:
    """With this column as x, and the old x as values in its place. If it was y, the two have swapped.

    What was said of the old x no longer holds: its derivatives, breaks, longest gap and formula.
    """
    if column == NODE:
        return study
    swapped, old = column == study.active, study.roles[column]
    order = list(range(len(study.columns)))
    order[NODE], order[column] = column, NODE
    roles = [ColumnRole("unused") if role.kind == "derivative" else role for role in study.roles]
    roles[NODE] = ColumnRole("node", stated=old.stated)
    kind = "unused" if study.time_axis and not swapped else "value"
    roles[column] = ColumnRole(kind, shown=swapped, stated=study.stated(NODE), time_axis=study.time_axis)
    moves = {(order[moved], absolute): texts for (moved, absolute), texts in study.moves.items()}
    result = replace(
        study,
        columns=tuple(study.columns[k] for k in order),
        names=tuple(study.names[k] for k in order),
        roles=tuple(role if role.of is None else replace(role, of=order[role.of]) for role in roles),
        deltas=moves.pop((NODE, False), ("",) * study.row_count),
        other_moves={key: texts for key, texts in moves.items() if any(texts)},
        time_axis=old.time_axis,
        formula="",
    )
    stale = {"breaks": [], "max_gap": ""}
    if swapped:
        log = {"x": "y", "y": "x", "xy": "xy"}.get(curve_settings(study).get("log", ""), "")
        stale |= {"period": "", "precision": "", "log": log}
    changed = {name: value for name, value in stale.items() if name in curve_settings(study)}
    return result.with_settings(CURVE_KEY, changed).with_roles({})
