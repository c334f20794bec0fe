"""Files that are not read, known by their marks so that the refusal can name them."""

import re
from itertools import islice, pairwise

from ffp2core.errors import InputError
from ffp2core.formats.reading.document import Document

_GRAPH_FORMATS = {
    r"(?i)(?:(?://|#).*+\s++)*+(?:strict\s++)?(?:di)?graph\b[^{\n]*+\s*+\{": "a Graphviz DOT file",
    r"(?i)dl(?:[ \t]*+\n|[ \t,]++n[rm]?\s*=)": "a UCINET DL file",
    r"(?i)nodedef>": "a GDF file",
    r"(?i)\*node data": "a VNA file",
    r"LEDA\.GRAPH": "a LEDA file",
    r"\(tlp ": "a Tulip file",
    r">>digraph6<<|&[?-~]++(?:\n|\Z)": "a digraph6 file",
}
_LINE = r"(?im)^[ \t]*+"
# Parts of these have rows as regular as an edge list's.
_TABLE_LIKE = {
    rf"{_LINE}\[(?:junctions|pipes|conduits|reservoirs)\]": "an EPANET or SWMM water network",
    rf"{_LINE}(?:ncols|nrows)[ \t]++\d++\s++(?:ncols|nrows)\s": "an ESRI ASCII raster",
    r"\A(?:north:\s*+\S++\s++south:|DSAA\s)": "a raster",
    r"\AP[1-3]\s++(?:#.*+\s++)*+\d++\s++\d++\s++\d": "a Netpbm picture",
    rf"{_LINE}(?:node_coord|edge_weight|edge_data)_section\b": "a TSPLIB problem",
    rf"{_LINE}(?:33D32945 STP|section graph[ \t]*+$)": "a SteinLib problem",
    rf"{_LINE}<number of (?:zones|nodes|links)>": "a TNTP traffic network",
    rf"{_LINE}@relation[ \t].*+\s++(?:%.*+\s++)*+@attribute\s": "an ARFF table",
    rf"{_LINE}mpc\.(?:bus|branch)\s*+=": "a MATPOWER power grid",
    r"\A(?:ply\s++format |C?OFF\s++\d++ \d++ \d|\$MeshFormat|# vtk DataFile)": "a 3D mesh",
    rf"{_LINE}(?:[^\s(]++|\(.*\))[ \t]++\d++\n(?:[^\s(]++|\([^()]*+\))[ \t]++\{{.*\}}$": (
        "a multiline adjacency list of networkx"
    ),
}
_BY_SUFFIX = {".lgl": "an LGL file", ".sif": "a Cytoscape SIF file", ".gal": "a GAL weights file"}
_LINES_JUDGED = 400


def refuse_graph_formats(head: str) -> None:
    for pattern, kind in _GRAPH_FORMATS.items():
        if re.match(pattern, head):
            raise InputError(f"this is {kind}, which is not supported; export GraphML or CSV")
    if head.startswith("version https://git-lfs"):
        raise InputError("this is a Git LFS pointer; download the file that it stands for")


def refuse_table_lookalikes(document: Document) -> None:
    kind = next((k for mark, k in _TABLE_LIKE.items() if re.search(mark, document.head)), None)
    filled = re.finditer(r"\S.*", document.head)
    lines = [line[0].split() for line in islice(filled, _LINES_JUDGED)]
    if _is_gal(lines):
        kind = _BY_SUFFIX[".gal"]
    elif _is_lgl(lines, document.suffix):
        kind = _BY_SUFFIX[".lgl"]
    if kind:
        raise InputError(
            f"this seems to be {kind}, which is not supported; export its graph as GraphML or "
            "CSV, or force a reading with the option format"
        )


def kind_by_name(document: Document) -> str | None:
    """For a file whose content has already shown that it is no table of edges."""
    return _BY_SUFFIX.get(document.suffix)


def _is_gal(lines: list[list[str]]) -> bool:
    """A count, then for each node a line "id k" and a line of its k neighbours."""
    top, *rest = lines
    count = top[0] if len(top) == 1 else top[1] if len(top) == 4 else ""
    rows = iter(rest)
    nodes: set[str] = set()
    for record in rows:
        if len(record) != 2 or not re.fullmatch(r"[0-9]{1,9}", record[1]) or record[0] in nodes:
            return False
        nodes.add(record[0])
        neighbours = next(rows, None) if int(record[1]) else []
        if neighbours is not None and len(neighbours) != int(record[1]):
            return False
    return len(nodes) > 1 and (count == str(len(nodes)) or len(lines) == _LINES_JUDGED)


def _is_lgl(lines: list[list[str]], suffix: str) -> bool:
    """Lines "# node", each above that node's neighbours, alone or with a weight."""
    owners = [line[1] for line in lines if line[0] == "#" and len(line) == 2]
    rows = [line for line in lines if line[0] != "#"]
    if lines[0][:1] != ["#"] or len(owners) + len(rows) < len(lines) or not owners:
        return False
    if not rows or any(len(row) > 2 for row in rows):
        return False
    neighbours = {row[0] for row in rows}
    weights = {cell for row in rows for cell in row[1:]}
    linked = len(owners) > 1 and not neighbours.isdisjoint(owners)
    own_rows = any(a[0] == "#" and a[1] == b[0] for a, b in pairwise(lines))
    return suffix == ".lgl" or (linked and not own_rows and neighbours.isdisjoint(weights))
