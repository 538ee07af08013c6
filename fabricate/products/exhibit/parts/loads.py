"""The loads and strengths that the checks assume, and the record of one check. Forces are in N, stresses in MPa."""

from typing import NamedTuple

GRAVITY = 9.81  # N for each kg
PUSH_HEIGHT = 1500.0  # mm above the floor, where a standing adult pushes
LEANING = 500.0  # an adult who leans on the exhibit, or pulls at it
HANDRAIL = 890.0  # what building codes ask of a handrail; anchors and wall fixings are given for it
HAND = 100.0  # a firm hand on one panel
FINGER = 10.0  # on a table, where more would only move the exhibit

# Assumed working stresses for birch plywood under a brief load: about half of its strength in the weaker direction.
BENDING = 20.0
SHEAR = 4.5
BEARING = 12.0
EMBEDMENT = 20.0  # under a narrow pin or wedge, where the wood round it helps
STEEL = 160.0  # in the core of a bolt of class 4.6: two thirds of its yield stress
CORE = 0.55  # a coarse thread's stress area is at least this share of its diameter squared

ASSUMED = (
    f"Simple beam formulas, for birch plywood at {BENDING:g} MPa in bending, {SHEAR:g} in shear, {BEARING:g} in "
    f"bearing and {EMBEDMENT:g} under a wedge, and steel at {STEEL:g}. Any other material needs values of its own. "
    "This is no structural approval."
)


class Check(NamedTuple):
    member: str  # what is checked, with the name of the worst of its kind
    load: str
    formula: str  # with its values, in N and mm
    stress: float
    limit: float
    setting: str  # the thickness that would make it stronger

    @property
    def share(self) -> float:
        """Of the limit; above 1 the member is overloaded."""
        return self.stress / self.limit


def bending(member: str, load: str, moment: float, width: float, depth: float, setting: str) -> Check:
    """A rectangular section that is bent, by a moment in N·mm, across its depth."""
    formula = f"6M/bh² = 6 × {moment:.0f} / ({width:.1f} × {depth:.1f}²)"
    return Check(member, load, formula, float(6 * moment / (width * depth**2)), BENDING, setting)


def direct(member: str, load: str, force: float, area: float, limit: float, setting: str) -> Check:
    """A force that is spread evenly over an area, in tension, shear or bearing."""
    return Check(member, load, f"F/A = {force:.1f} / {area:.1f}", float(force / area), limit, setting)


def worst(checks: list[Check]) -> Check:
    return max(checks, key=lambda check: check.share)
