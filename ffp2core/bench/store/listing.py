"""The small columns of all runs, from a store or from results in memory, and their frames."""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ffp2core import Result
from ffp2core.bench import records
from ffp2core.bench.contestant import IMPORTED, contestant_of, origin_of
from ffp2core.bench.store import schema
from ffp2core.text import counted, printable

_TEXT = "typeof({0}) = 'text'"
_COUNT = "typeof({0}) = 'integer' AND {0} >= 0"
_AMOUNT = "{0} BETWEEN 0 AND 1e200"
_CURVE = (
    f"typeof({{0}}) = 'blob' AND length({{0}}) % {records.CURVE_POINT.itemsize} = 0 "
    f"AND length({{0}}) <= {records.CURVE_POINT.itemsize * records.LONGEST_CURVE} "
    "AND (length({0}) = 0) = (seconds IS NULL)"
)
# What each column must hold; SQLite itself lets any value into any column.
_INSTANCE_COLUMNS = {
    name: _TEXT if kind is str else _COUNT
    for name, kind in records.InstanceFacts.__annotations__.items()
}
_RUN_COLUMNS = {
    "instance_id": _COUNT,
    "solver": _TEXT,
    "settings": _TEXT,
    "time_limit": "{0} IS NULL OR {0} BETWEEN 0 AND 1e309",
    "label": _TEXT,
    "seed": f"{{0}} IS NULL OR {_COUNT}",
    "loss": _AMOUNT,
    "lower_bound": "{0} IS NULL OR {0} BETWEEN -1e200 AND 1e200",
    "optimal": "{0} IN (0, 1)",
    "seconds": f"{{0}} IS NULL OR {_AMOUNT}",
    "evaluations": _COUNT,
    "ended": _TEXT,
    "curve": _CURVE,
}
_RUN_TYPES = {
    "time_limit": float,
    "seed": "Int64",
    "loss": float,
    "lower_bound": float,
    "optimal": bool,
    "seconds": float,
    "evaluations": "int64",
}
_LONGEST_NAME = 200


@dataclass
class Listing:
    """Stored runs and instances have positive ids, and those in memory negative ones."""

    instances: dict[int, records.InstanceFacts] = field(default_factory=dict)
    aliases: list[tuple[int, str]] = field(default_factory=list)
    runs: list[tuple[Any, ...]] = field(default_factory=list)
    rules: dict[int, str] = field(default_factory=dict)
    """`records.rules_text` by instance, for those that have any."""
    estimates: dict[int, tuple[float, int]] = field(default_factory=dict)
    """The standard error and the number of outcomes, by run under chance."""


def list_store(connection: sqlite3.Connection, name: str) -> Listing:
    def rows(table: str, columns: dict[str, str]) -> Iterator[tuple[Any, ...]]:
        sound = " AND ".join(f"({rule.format(column)})" for column, rule in columns.items())
        checked_id = f"CASE WHEN {sound} THEN rowid ELSE 0 END"
        query = f"SELECT {checked_id}, {', '.join(columns)} FROM {table} NOT INDEXED"
        last = 0
        for row in connection.execute(query):
            # Rising ids also end a walk through pages that point at each other.
            if row[0] <= last:
                raise schema.damaged(name, f"the row after {last} of {table} makes no sense")
            last = row[0]
            yield row

    listing = Listing(
        {row[0]: records.InstanceFacts(*row[1:]) for row in rows("instances", _INSTANCE_COLUMNS)},
        [row[1:] for row in rows("aliases", {"instance_id": _COUNT, "name": _TEXT})],
        list(rows("runs", _RUN_COLUMNS)),
    )
    if schema.has_rules(connection):
        listing.rules.update(rows("rules", {"description": _TEXT}))
    if schema.has_estimates(connection):
        found = rows("estimates", {"error": _AMOUNT, "outcomes": _COUNT})
        listing.estimates = {run: (error, outcomes) for run, error, outcomes in found}
    if len({facts.fingerprint for facts in listing.instances.values()}) < len(listing.instances):
        raise schema.damaged(name, "it holds an instance twice")
    if not {row[1] for row in listing.runs} <= listing.instances.keys():
        raise schema.damaged(name, "the instance of a run is missing")
    return listing


def with_results(stored: Listing, results: Sequence[Result]) -> Listing:
    """Result i becomes run -1 - i. One on a stored instance joins that instance's runs."""
    listing = Listing(*map(copy, vars(stored).values()))
    ids = {facts.fingerprint: key for key, facts in stored.instances.items()}
    for index, result in enumerate(results):
        run = -1 - index
        instance_id = ids.setdefault(result.instance.fingerprint, run)
        if instance_id not in listing.instances:
            listing.instances[instance_id] = records.instance_facts(result.instance)
            listing.rules[instance_id] = records.rules_text(result.instance)
        listing.aliases.append((instance_id, result.instance.name))
        who = contestant_of(result.solver, result.settings, origin=result.origin)
        found = (result.loss, result.lower_bound, result.optimal)
        effort = (result.seconds, result.evaluations, result.ended, records.pack_curve(result))
        listing.runs.append((run, instance_id, *who, result.seed, *found, *effort))
        if result.error is not None:
            listing.estimates[run] = (result.error, result.outcomes)
    return listing


def instance_frame(listing: Listing) -> pd.DataFrame:
    """Indexed by a distinct name: namesakes get the rules that differ, or else a number."""
    facts = list(listing.instances.values())
    names = [printable(one.name[:_LONGEST_NAME]) for one in facts]
    rules = [printable(listing.rules.get(key, "")[:_LONGEST_NAME]) for key in listing.instances]
    details = [
        text or counted(one.firefighters, "firefighter")
        for one, text in zip(facts, rules, strict=True)
    ]
    distinct = pd.Index(_distinct(names, details), name="instance", dtype=str)
    frame = pd.DataFrame(facts, distinct, records.InstanceFacts._fields).astype(
        records.InstanceFacts.__annotations__
    )
    aliases: dict[int, list[str]] = {key: [] for key in listing.instances}
    for instance_id, alias in listing.aliases:
        aliases.get(instance_id, []).append(alias)
    return frame.assign(rules=rules, id=list(aliases), aliases=list(aliases.values()))


def run_frame(listing: Listing, instances: pd.DataFrame) -> pd.DataFrame:
    raw = pd.DataFrame(listing.runs, columns=["run", *_RUN_COLUMNS], dtype=object)
    raw = raw.astype({"run": "int64", "instance_id": "int64", **_RUN_TYPES}).set_index("run")
    columns = ["instance", "nodes", "fires", "floods", "firefighters", "rules"]
    frame = instances.reset_index().set_index("id").loc[raw.instance_id, columns]
    frame.index = raw.index

    contestants = raw.groupby(["solver", "settings", "time_limit"], sort=False, dropna=False)
    firsts = contestants.head(1)
    labels = [printable(label[:_LONGEST_NAME]) for label in firsts.label]
    limits = [f"{limit:g} s" if limit >= 0 else "" for limit in firsts.time_limit]
    origins = _origin_names(firsts.solver.tolist(), list(map(origin_of, firsts.settings)))
    details = [
        records.RULE_SEPARATOR.join(filter(None, parts))
        for parts in zip(origins, limits, strict=True)
    ]
    numbers = contestants.ngroup()
    frame["solver"] = pd.Index(_distinct(labels, details), dtype=str)[numbers]
    frame["imported"] = pd.Index([each == IMPORTED for each in origins], dtype=bool)[numbers]
    kept = ["seed", "loss", "lower_bound", "optimal", "seconds", "evaluations", "time_limit"]
    frame = pd.concat([frame, raw[kept], raw.ended.astype(str)], axis=1)
    if not listing.estimates:
        return frame
    estimates = pd.DataFrame.from_dict(listing.estimates, "index", columns=["loss_se", "outcomes"])
    return frame.join(estimates.astype({"loss_se": float, "outcomes": "Int64"}))


def _origin_names(solvers: list[str], origins: list[str]) -> list[str]:
    """A plugin's versions are numbered in the order in which they first ran."""
    versions: dict[str, dict[str, str]] = {}
    names = []
    for solver, origin in zip(solvers, origins, strict=True):
        known = versions.setdefault(solver, {})
        is_code = origin not in ("", IMPORTED)
        names.append(known.setdefault(origin, f"version {len(known) + 1}") if is_code else origin)
    return names


def _distinct(names: list[str], details: list[str]) -> list[str]:
    """A name that several bear is followed by those parts of its details that not all share."""
    parts = [detail.split(records.RULE_SEPARATOR) for detail in details]
    shared: dict[str, set[str]] = {}
    for name, own in zip(names, parts, strict=True):
        shared.setdefault(name, set(own)).intersection_update(own)
    taken: dict[str, None] = {}
    numbers: Counter[str] = Counter()
    for name, own in zip(names, parts, strict=True):
        detail = records.RULE_SEPARATOR.join(part for part in own if part not in shared[name])
        text = stem = f"{name} ({detail})" if detail else name
        while text in taken:
            numbers[stem] += 1
            text = f"{stem} #{numbers[stem] + 1}"
        taken[text] = None
    return list(taken)
