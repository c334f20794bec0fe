"""Opening text as a file, and small files of every format that hold one and the same graph."""

import io

import openpyxl
import pytest

from ffp2core import InputError
from ffp2core.formats import open_bytes


def opened(content, name="graph", nodes=None, **options):
    files = {name: content} | ({} if nodes is None else {"table": nodes})
    return open_bytes(
        {key: data.encode() if isinstance(data, str) else data for key, data in files.items()},
        **options,
    )


def refusal(content, name="graph", **options):
    with pytest.raises(InputError) as caught:
        opened(content, name, **options)
    return str(caught.value)


def edges_of(instance):
    """Such as "1-2 2-3", in sorted order."""
    pairs = (sorted(map(str, instance.ids_at(edge))) for edge in instance.edges)
    return " ".join(sorted("-".join(pair) for pair in pairs))


def arcs_of(instance):
    """The fire's ways, such as "1>2:4 2>3:0.5", in sorted order."""
    arcs = (
        f"{instance.ids[tail]}>{instance.ids[head]}:{time:g}"
        for tail, head, time in zip(*instance.arcs(0), strict=True)
    )
    return " ".join(sorted(arcs))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


PAW = "1-2 1-3 2-3 3-4"
"""A triangle with a tail."""
PAWS = {
    "edge-list": "# A paw\n# FromNodeId\tToNodeId\n1\t2\n1\t3\n2\t3\n3\t4\n",
    "csv": 'Source,Target,Weight\n1,2,0.5\n1,3,2\n"2","3",1\n3,4,1\n',
    "adjacency-list": "1: 2 3\n2: 3\n3: 4\n4:\n",
    "matrix": ",1,2,3,4\n1,0,1,1,0\n2,1,0,1,0\n3,1,1,0,1\n4,0,0,1,0\n",
    "json": '{"nodes": [{"id": 1, "x": 0, "y": 0, "state": "U"}, {"id": 2, "x": 1, "y": 0}, '
    '{"id": 3, "x": 1, "y": 1, "fire_loss": 1}, {"id": 4}],\n"links": [{"source": 1, "target": 2},'
    '{"source": 1, "target": 3}, {"source": 2, "target": 3}, {"source": 3, "target": 4}]}\n',
    "graphml": '<?xml version="1.0"?>\n<graphml><key id="w" for="node" attr.name="w"/><graph>\n'
    '<node id="1"><data key="w">2</data></node><node id="2"/><node id="3"/><node id="4"/>\n'
    '<edge source="1" target="2"/><edge source="1" target="3"/>\n'
    '<edge source="2" target="3"/><edge source="3" target="4"/></graph></graphml>\n',
    "gexf": '<gexf><graph><nodes><node id="1" label="a"/><node id="2"/><node id="3"/>\n'
    '<node id="4"/></nodes><edges><edge source="1" target="2"/><edge source="1" target="3"/>\n'
    '<edge source="2" target="3"/><edge source="3" target="4"/></edges></graph></gexf>\n',
    "gml": 'graph [\nnode [ id 1 label "a" ]\nnode [ id 2 ]\nnode [ id 3 ]\nnode [ id 4 ]\n'
    "edge [ source 1 target 2 ]\nedge [ source 1 target 3 ]\nedge [ source 2 target 3 ]\n"
    "edge [ source 3 target 4 ]\n]\n",
    "pajek": '*Vertices 4\n1 "a"\n2 "b"\n*Edgeslist\n1 2 3\n*Edges\n2 3 1\n3 4 1\n',
    "matrix-market": "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n"
    "2 1 1\n3 1 1\n3 2 0.5\n4 3 1\n",
    "dimacs": "c a paw\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "metis": "4 4\n2 3\n1 3\n1 2 4\n3\n",
    "graph6": ">>graph6<<DJC\n",
    "classic": "7\n5\n4\ndegree\n1\n1\n1 2\n1 3\n2 3\n3 4\n",
    "short": "5\n4\n1\n1\n1 2\n1 3\n2 3\n3 4\n",
    "vis": "5\n4\n1\n1\n1 2\n1 3\n2 3\n3 4\n1\n3 1\n2\n1 0\n2 1\n",
}

MIXED_ARCS = "1>2:4 2>3:5 3>2:5 3>4:6.5"
"""Two arcs with an undirected edge between them."""
MIXED = {
    "csv": "Source,Target,Type,Weight\n1,2,Directed,4\n2,3,Undirected,5\n3,4,Directed,6.5\n",
    "ticks": "from;to;directed;weight\n1;2;yes;4\n2;3;no;5\n3;4;yes;6,5\n",
    "pajek": "*Vertices 4\n*Arcs\n1 2 4\n*Edges\n2 3 5\n*Matrix\n"
    "0 0 0 0\n0 0 0 0\n0 0 0 6.5\n0 0 0 0\n",
    "dimacs": "p sp 4 3\na 1 2 4\ne 2 3 5\nc a remark\na 3 4 6.5\n",
    "json": '{"directed": true, "edges": [[1, 2, 4], {"source": 2, "target": 3, "directed": false,'
    '"metadata": {"weight": 5}}, [3, 4, {"weight": "6.5"}]]}',
    "graphml": '<graphml><key id="w" for="edge" attr.name="weight"/><graph edgedefault="directed">'
    '<node id="1"/><node id="2"/><node id="3"/><node id="4"/>\n'
    '<edge source="1" target="2"><data key="w">4</data></edge>\n'
    '<edge source="2" target="3" directed="false"><data key="w">5</data></edge>\n'
    '<edge source="3" target="4"><data key="w">6.5</data></edge></graph></graphml>\n',
    "gexf": '<gexf><graph><nodes><node id="1"/><node id="2"/><node id="3"/><node id="4"/></nodes>\n'
    '<edges><edge source="1" target="2" type="directed" weight="4"/>\n'
    '<edge source="2" target="3" weight="5"/>\n'
    '<edge source="3" target="4" type="directed" weight="6.5"/></edges></graph></gexf>\n',
}
WILDFIRE = """{"|V|": 4, "|R|": 2, "I": [0], "H": 10, "t": [2, 4], "c": [1, 1], "delta": [3, 3],
"w": "NA", "Vb": "NA", "Vp": "NA", "r": "NA", "z": "NA", "e": "NA",
"arcs": [[1, 2, 3], [0, 1, 2.5], [2, 3, 4.5], [1, 0, 9]],
"distance": {"coordinates": [[0, 0, 7.5], [0, 30, 8], [30, 30, 9], [30, 0, 9]]}}"""
