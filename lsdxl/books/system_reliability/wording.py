"""The defined names, headings and sentences that the template and its report share."""

from lsdxl.books.kit import Column
from lsdxl.probability.distributions import NAMES
from lsdxl.text import Text

PROJECT = "lsd_project"
NAME, SOURCE, TARGET = "lsd_system_{}", "lsd_source_{}", "lsd_target_{}"
"""Defined names, for each system by its number."""

PROBABILITY = "0.00E+00"
QUANTITY = "[>=1000]#,##0;[>=0.1]0.000;General"

SYSTEM = Column(Text("System", "系"), style="left")
PF = Column(Text("Failure probability Pf", "破壊確率 Pf"), PROBABILITY, style="center")
LOW = Column(Text("95% interval, from", "95% 区間の下限"), PROBABILITY, style="center")
HIGH = Column(Text("95% interval, to", "95% 区間の上限"), PROBABILITY, style="center")
BETA = Column(Text("β from Pf", "Pf に対応する β"), "0.00", style="center")
TARGET_BETA = Column(Text("Target β", "目標 β"), "0.00", style="center")
VERDICT = Column(Text("Verdict", "判定"), style="left")
STATUS = Column(Text("Status", "計算の状態"), style="left")
MODE = Column(Text("mode", "モード"), "0", style="center")
LABEL = Column(Text("name", "名前"), "@")
LIMIT_STATE = Column(Text("limit state", "限界状態関数"), "@")
KIND = Column(Text("distribution", "分布"), choices=tuple(NAMES.values()), style="center")
MEAN, SD = Column(Text("mean", "平均")), Column(Text("sd", "標準偏差"))
COV, DESCRIPTION = Column(Text("cov", "変動係数")), Column(Text("description", "説明"))
NOMINAL, FRACTILE = Column(Text("nominal", "公称値")), Column(Text("fractile", "非超過確率"))
BIAS = Column(Text("bias", "バイアス"))
LOWER, UPPER = Column(Text("lower", "下限")), Column(Text("upper", "上限"))
SHIFT, SKEWNESS = Column(Text("shift", "シフト")), Column(Text("skewness", "歪度"))
FURTHER = NOMINAL, BIAS, FRACTILE, SHIFT, SKEWNESS, LOWER, UPPER, Column(Text("shape", "形状母数"))
"""The optional columns of a variables table."""
POINT_COLUMNS = MODE, Column("β", "0.000", style="center"), Column("Φ(−β)", PROBABILITY, style="center")

LIMIT_STATES = Text("Limit states: the system fails if any is ≤ 0", "限界状態関数(いずれかが 0 以下で破壊)")
VARIABLES, CORRELATION = Text("Variables", "確率変数"), Text("Correlation", "相関係数")
POINTS = Text("Design points (FORM), nearest first", "設計点(FORM、近い順)")

MET, MISSED = Text("OK: meets the target", "OK: 目標を満足"), Text("NG: below the target", "NG: 目標に未達")
CLOSE = Text("TOO CLOSE: lower the target CoV", "判定不能: 目標変動係数を下げてください")
UNSURE = Text("NOT SHOWN: see the status", "判定不能: 計算の状態を確認")
NO_TARGET = Text("No target", "目標 β なし")
CAUTION = Text(
    "OK means that the whole 95% interval of Pf meets the target. The interval shows only the error of sampling, not "
    "that of the limit states or the statistics.",
    "OK は、Pf の 95% 区間全体が目標を満たすことを表します。この区間はサンプリングの誤差だけを表し、"
    "限界状態関数や統計量の誤差は含みません。",
)
