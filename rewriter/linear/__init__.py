"""Exact sparse linear algebra, at generic parameters, with a record of what it assumes.

assumptions   the record, from which case splitting learns where to look again
echelon       elimination by leading entries
nullspace     relations, reduced bases and independent subsets
coordinates   terms as vectors
"""

from .assumptions import Assumptions, assume_not_all_zero, is_safe, recording
from .coordinates import coordinates
from .echelon import Echelon, Pivot, Row
from .nullspace import independent, nullspace, reduced_basis, relations, without_content

__all__ = [
    "Assumptions", "Echelon", "Pivot", "Row",
    "assume_not_all_zero", "coordinates", "independent", "is_safe", "nullspace", "recording",
    "reduced_basis", "relations", "without_content",
]  # fmt: skip
