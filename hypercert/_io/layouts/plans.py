"""A plan is one way to read a table. Its options are those that a user would type to get it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TypeAlias

from certify import MalformedError

from ..._read_options import EDGE_ROLES, ReadOptions, flag, quoted
from ..model import Note
from ..tables import Grid, Table

SURE, FITS, OFFERED = 2, 1, 0  # The header says so; the cells allow it; only on the user's word.
Roles: TypeAlias = tuple[tuple[str, int], ...]  # Each role, with its column.


@dataclass(frozen=True)
class Plan:
    layout: str  # lines, ends, pins, lists or matrix
    roles: Roles = ()
    options: Mapping[str, str | int | bool] = field(default_factory=dict)
    standing: int = FITS

    def columns(self, *roles: str) -> list[int]:
        return [c for name, c in self.roles if name in roles]

    def column(self, name: str) -> int | None:
        return next(iter(self.columns(name)), None)

    def flags(self, table: Table) -> str:
        """What to type."""
        words = []
        if self.roles:
            words += ["--columns", ",".join(f"{name}={table.spelled(c)}" for name, c in self.roles)]
        for name, value in self.options.items():
            words += [flag(name)] if value is True else [flag(name), str(value)]
        return " ".join(map(quoted, words))

    def meaning(self, table: Table) -> str:
        """The same in words."""

        def title(*roles: str) -> str:
            return " and ".join(map(table.title, self.columns(*roles)))

        if self.layout == "matrix":
            if self.options.get("as_graph"):
                return f"the matrix of a {'directed ' if 'directed' in self.options else ''}graph"
            row = "vertex" if "transpose" in self.options else "edge"
            return f"a matrix with a row for each {row}"
        text = {
            "pins": f"a row puts the vertex in {title('vertex')} into the edge in {title('edge')}",
            "ends": f"a row joins {title('source', 'target')}",
            "lists": f"a row is an edge, with its pins in {title('members', 'tail', 'head')}",
            "lines": "a row is an edge",
        }[self.layout]
        if self.layout == "lines" and self.columns("edge"):
            text += f", with its label in {title('edge')}"
        if self.columns("pin"):
            text += f" on {title('pin')}"
        if (side := self.options.get("weight_column", "none")) != "none":
            return f"{text}, and its {side} cell is its weight"
        if "missing" in self.options:
            return f"{text}, padded with {self.options['missing']}"
        if self.columns("weight"):
            return f"{text}, with the weight in {title('weight')}"
        return text if self.roles else f"{text}, and all its cells are pins"


ALL_PINS = Plan("lines", options={"format": "edges", "weight_column": "none"})


def plan_of_pins(columns: Sequence[int], standing: int = FITS) -> Plan:
    """The plan in which just these columns hold the pins."""
    if len(columns) == 2:
        return Plan("ends", (("source", columns[0]), ("target", columns[1])), standing=standing)
    return Plan("lines", tuple(("pin", c) for c in columns), standing=standing)


def weight_column(table: Table, options: ReadOptions) -> int | None:
    """The column that --weight-column gives, where the rows are all as wide."""
    sides = {"first": len(table.index_columns()), "last": table.width - 1}
    return sides.get(options.weight_column or "")


def with_weights(table: Table, plan: Plan, options: ReadOptions) -> list[Plan]:
    """The plan with the weights that the header names, or else with each column that may be."""
    used = [c for _, c in plan.roles]
    named = [c for c in table.having("weight") if c not in used]
    stated = [
        c for c in table.having("direction", "attribute") if states_direction(table.column(c))
    ]
    plan = replace(
        plan, roles=plan.roles + tuple(("direction", c) for c in stated[:1] if c not in used)
    )
    if options.weight_column:
        c = weight_column(table, options)
        return [
            plan if c is None or c in used else replace(plan, roles=(*plan.roles, ("weight", c)))
        ]
    unknown = (c for c in table.having("amount", "value", None) if c not in used and c > min(used))
    possible = named or [c for c in islice(unknown, 20) if table.column(c).is_numeric][:3]
    weighted = [replace(plan, roles=(*plan.roles, ("weight", c))) for c in possible]
    return weighted if named else [*weighted, plan]


def states_direction(column: Grid) -> bool:
    """Whether a column is such as Gephi's Type, or says which side of its edge a pin is on."""
    words = {text.lower() for text in column.texts(column.distinct[:9])}
    return bool(words) and words <= {"directed", "undirected", "mutual", "tail", "head"}


def stated_plan(table: Table, options: ReadOptions, note: Note) -> Plan:
    """The plan that --columns gives."""
    roles = table.find_all(options.stated(EDGE_ROLES), note)
    given = Counter(name for name, _ in roles)
    kinds = given.keys() - {"weight", "direction"}
    layouts = {
        "pins": [{"edge", "vertex"}],
        "ends": [{"source", "target"}, {"source", "target", "edge"}],
        "lists": [{"members"}, {"members", "edge"}, {"tail", "head"}, {"tail", "head", "edge"}],
        "lines": [set(), {"edge"}, {"pin"}, {"pin", "edge"}],
    }
    layout = next((name for name, forms in layouts.items() if kinds in forms), None)
    if layout is None or any(times > 1 for name, times in given.items() if name != "pin"):
        raise MalformedError(
            "--columns takes edge and vertex; or source and target; or members; or tail and head; "
            "or pin for each column of pins; and with any of these, weight and direction"
        )
    plan = Plan(layout, tuple(roles))
    # What the header states is not dropped for want of being said again.
    implied = with_weights(table, plan, options)[0].roles[len(roles) :] if kinds else ()
    said = [*table.having("weight"), weight_column(table, options)]
    kept = [(n, c) for n, c in implied if n not in given and (n == "direction" or c in said)]
    return replace(plan, roles=(*roles, *kept))
