"""Instances, runs and plans in files, behind one `load`."""

from typing import TYPE_CHECKING

from ffp2core.lazy import on_first_use

if TYPE_CHECKING:
    from ffp2core.formats.graphs.vis import vis_text
    from ffp2core.formats.networkx_graph import from_networkx, to_networkx
    from ffp2core.formats.opening import Opened, may_hold_run, open_bytes
    from ffp2core.formats.options import ReadOptions, typed_chance
    from ffp2core.formats.own.claims import checked_run, confirms
    from ffp2core.formats.own.instance_file import (
        instance_from_dict,
        instance_text,
        instance_to_dict,
    )
    from ffp2core.formats.own.run_file import history_from_list, history_to_list, run_text
    from ffp2core.formats.paths import check_run_output, load, load_run, open_path, save, save_run
    from ffp2core.formats.plans import parse_plan, plan_text, read_plan
    from ffp2core.formats.reading.building import overridden, split_options
    from ffp2core.formats.reading.draft import Reading, first_names
    from ffp2core.formats.reading.typed_nodes import parse_nodes
    from ffp2core.formats.syntax.json_text import parse_json
    from ffp2core.formats.tables.results import is_table_of_results, name_parts, read_losses
    from ffp2core.formats.tables.run_table import (
        ListedRun,
        NoRunTableError,
        RunTable,
        read_run_table,
    )

# So that `ffp2 --help` can list the read options without importing numba.
_HOMES = {
    "graphs.vis": "vis_text",
    "networkx_graph": "from_networkx to_networkx",
    "opening": "Opened may_hold_run open_bytes",
    "options": "ReadOptions typed_chance",
    "own.claims": "checked_run confirms",
    "own.instance_file": "instance_from_dict instance_text instance_to_dict",
    "own.run_file": "history_from_list history_to_list run_text",
    "paths": "check_run_output load load_run open_path save save_run",
    "plans": "parse_plan plan_text read_plan",
    "reading.draft": "Reading first_names",
    "reading.building": "overridden split_options",
    "reading.typed_nodes": "parse_nodes",
    "syntax.json_text": "parse_json",
    "tables.results": "is_table_of_results name_parts read_losses",
    "tables.run_table": "ListedRun NoRunTableError RunTable read_run_table",
}
__getattr__ = on_first_use(__name__, _HOMES)
