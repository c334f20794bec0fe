"""One element's loss against the other's: the plans that no other beats in both."""

from ffp2core.trade_off.front import Front
from ffp2core.trade_off.points import EQUAL, Point, Search, Weights
from ffp2core.trade_off.weighting import next_weights, percent_text, search_with
