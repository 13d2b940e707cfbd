"""How colours look without one kind of cone, by projection in LMS space (Viénot's method)."""

import numpy as np

LMS = np.array([[17.882, 43.516, 4.119], [3.456, 27.155, 3.867], [0.030, 0.184, 1.467]])
KINDS = ("protanopia", "deuteranopia", "tritanopia")  # in the order of the missing cone


def as_seen(rgb, kind):
    """Take sRGB values from 0 to 1 on the last axis. White and one primary stay as they are."""
    missing = KINDS.index(kind)
    primary = [1, 0, 0] if kind == "tritanopia" else [0, 0, 1]
    normal = np.cross(LMS @ [1, 1, 1], LMS @ primary)
    projection = np.eye(3)
    projection[missing] -= normal / normal[missing]
    linear = np.asarray(rgb) ** 2.2 @ (np.linalg.inv(LMS) @ projection @ LMS).T
    return linear.clip(0, 1) ** (1 / 2.2)
