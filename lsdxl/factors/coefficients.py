"""Mori (2002), Tables 1 and 5.

A cell named in `recomputed` is ours, not the printed digit: in our copy of the paper it was lost, or it gave
designs up to 1.0 below the target β.
"""

from typing import NamedTuple

Cubic = tuple[float, float, float, float]

FRECHET_SWITCH = 2.5
"""Above this target β, Table 1 fits a Fréchet load at its 99.9% point instead of its 99% point."""


class Table1Row(NamedTuple):
    distribution: str
    years: int
    high_target: bool
    e: Cubic
    s: Cubic
    recomputed: str = ""


class Table5Row(NamedTuple):
    distribution: str
    years: int
    coefficient: str
    b: Cubic
    recomputed: str = ""


TABLE_1 = (
    Table1Row("normal", 1, False, (0.0, 0.0, 0.0, 0.0), (0.01, 0.85, -0.49, 0.14)),
    Table1Row("gumbel", 1, False, (0.0, -0.16, -0.01, 0.0), (0.02, 1.13, -0.67, 0.2)),
    Table1Row("frechet", 1, False, (0.0, -0.28, -0.05, 0.07), (0.0, 1.44, -0.98, 0.26), "s3"),
    Table1Row("frechet", 1, True, (0.0, -0.28, -0.05, 0.07), (0.0, 1.68, -1.14, 0.3)),
    Table1Row("normal", 50, False, (0.02, 1.89, -1.05, 0.3), (0.02, 0.34, -0.32, 0.11)),
    Table1Row("lognormal", 50, False, (-0.01, 2.34, -1.0, 0.16), (0.0, 0.61, -0.13, 0.0), "e2"),
    Table1Row("gumbel", 50, False, (0.04, 2.32, -1.43, 0.43), (0.05, 0.59, -0.6, 0.22)),
    Table1Row("frechet", 50, False, (0.01, 2.82, -2.15, 0.62), (0.0, 1.44, -0.98, 0.26), "s3"),
    Table1Row("frechet", 50, True, (0.01, 2.82, -2.15, 0.62), (0.0, 1.68, -1.14, 0.3)),
)

TABLE_5 = (
    Table5Row("normal", 1, "v0", (0.03, -0.12, 0.22, -0.2), "b3"),
    Table5Row("normal", 1, "v1", (0.54, 2.39, -4.89, 3.99), "b3"),
    Table5Row("normal", 1, "v2", (0.06, -7.09, 21.67, -18.98), "b3"),
    Table5Row("normal", 1, "v3", (-1.23, 12.34, -33.21, 28.31), "b3"),
    Table5Row("gumbel", 1, "v0", (0.01, 0.01, -0.14, 0.11)),
    Table5Row("gumbel", 1, "v1", (2.03, -4.16, 6.61, -3.25)),
    Table5Row("gumbel", 1, "v2", (-3.81, 15.82, -24.06, 10.63)),
    Table5Row("gumbel", 1, "v3", (2.22, -10.79, 17.06, -6.07)),
    Table5Row("frechet", 1, "v0", (0.05, -0.54, 1.09, -0.61)),
    Table5Row("frechet", 1, "v1", (2.22, -1.51, -1.53, 1.77)),
    Table5Row("frechet", 1, "v2", (3.87, -24.33, 40.62, -21.03)),
    Table5Row("frechet", 1, "v3", (-2.98, 16.33, -26.88, 13.82)),
    Table5Row("normal", 50, "v0", (-0.01, 0.13, -0.23, 0.13), "b3"),
    Table5Row("normal", 50, "v1", (0.52, -0.83, 1.65, -0.9), "b3"),
    Table5Row("normal", 50, "v2", (-0.61, 1.24, -2.75, 1.51), "b3"),
    Table5Row("normal", 50, "v3", (0.26, -0.57, 1.38, -0.76), "b3"),
    Table5Row("lognormal", 50, "v0", (-0.04, 0.17, -0.18, 0.08)),
    Table5Row("lognormal", 50, "v1", (0.9, -1.74, 2.21, -1.0)),
    Table5Row("lognormal", 50, "v2", (0.12, 0.0, 0.03, 0.02), "b0"),
    Table5Row("lognormal", 50, "v3", (-0.16, 0.26, -0.46, 0.23)),
    Table5Row("gumbel", 50, "v0", (0.05, -0.14, 0.26, -0.13)),
    Table5Row("gumbel", 50, "v1", (0.97, -0.84, 0.8, -0.22)),
    Table5Row("gumbel", 50, "v2", (-1.27, 1.44, -1.55, 0.43)),
    Table5Row("gumbel", 50, "v3", (0.56, -0.61, 0.64, -0.13)),
    Table5Row("frechet", 50, "v0", (-0.1, 0.35, -0.42, 0.2)),
    Table5Row("frechet", 50, "v1", (3.78, -10.57, 14.59, -6.8)),
    Table5Row("frechet", 50, "v2", (-0.81, 1.02, -2.58, 1.83)),
    Table5Row("frechet", 50, "v3", (-0.18, 0.77, 0.08, -0.57)),
)
