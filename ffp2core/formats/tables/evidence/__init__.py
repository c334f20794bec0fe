"""Whether a table holds a graph: regular rows, with ends that look like names and recur.

A header that names the ends is evidence enough, and so is the user's word.
"""

from itertools import islice

from ffp2core.errors import InputError
from ffp2core.formats.graphs.unsupported import kind_by_name
from ffp2core.formats.reading.draft import Draft
from ffp2core.formats.tables.edge_columns import EdgeColumns
from ffp2core.formats.tables.evidence.ends import against_ends, against_neighbours
from ffp2core.formats.tables.evidence.rows import against_rows
from ffp2core.formats.tables.headers import surely_named_ends
from ffp2core.formats.tables.table import Table

_ROWS_JUDGED = 2000


def check_rows(table: Table, columns: EdgeColumns) -> None:
    """What the first rows show, before the time is spent on reading them all."""
    if not _is_vouched_for(table, columns):
        rows = list(islice(table.rows(columns.body[0].line), _ROWS_JUDGED))
        if verdict := against_rows(table, columns, rows):
            raise refusal(table, *verdict)


def check_ends(table: Table, columns: EdgeColumns, draft: Draft) -> None:
    """What only the whole shows: in a large file, the first rows may share no node."""
    if not _is_vouched_for(table, columns) and (verdict := against_ends(table, columns, draft)):
        raise refusal(table, *verdict)


def check_neighbours(table: Table, draft: Draft) -> None:
    """For rows of a node and its neighbours."""
    if verdict := against_neighbours(table, draft):
        raise refusal(table, *verdict, layout="adjacency-list")


def refusal(table: Table, kind: str, reason: str, layout: str = "edge-list") -> InputError:
    return InputError(
        f"this seems to be {kind_by_name(table.document) or kind}, not a graph in a supported "
        f"format: {reason}; to force the reading, set the option format to {layout}"
    )


def _is_vouched_for(table: Table, columns: EdgeColumns) -> bool:
    return table.document.options.vouches_for_edges or surely_named_ends(columns.header)
