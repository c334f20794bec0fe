"""Making games to export, and reading the exports back."""

import csv
import json
import re
from io import StringIO
from xml.etree import ElementTree

import numpy as np

import ffp2core
from explorer.export import export_bytes
from ffp2core import Result
from ffp2core.game import BOTH, BURNING, FLOODED

SVG = "{http://www.w3.org/2000/svg}"


def played(instance, order=()):
    return Result(instance, list(order), ffp2core.simulate(instance, order).loss)


def svg_texts(content):
    return [text.text for text in ElementTree.fromstring(content).iter(f"{SVG}text")]


def html_scene(content):
    return json.loads(re.search(r'id="scene">(.*?)</script>', content.decode())[1])


def csv_rows(content):
    return list(csv.DictReader(StringIO(content.decode("utf-8-sig"))))


def node_points(game):
    return np.array(html_scene(export_bytes("html", game))["points"])


def probes(points, codes, in_halves=True):
    """Places, and the state whose colour each must have: a diamond has fire above flood."""
    both = (codes == BOTH) & in_halves
    places = np.vstack([points[~both], points[both] - (0, 2), points[both] + (0, 2)])
    return places, np.concatenate([codes[~both], np.repeat([BURNING, FLOODED], both.sum())])
