"""The defined names, formats and sentences that the template and its report share."""

from lsdxl.books.kit import Column
from lsdxl.text import Text

PROJECT, REQUIRED, LOW_STRENGTH = "lsd_project", "lsd_required", "lsd_low_strength"
"""Defined names that the report reads."""

AMOUNT = "[>=100]0.0;[>=1]0.000;0.0000"
"""The number format of a force or a length, whatever its unit."""
_CENTRED, _AMOUNT = Column(style="center"), Column(number=AMOUNT, style="right")
SUMMARY_FORMATS = (AMOUNT, AMOUNT, "0.000", "0.0000", "0", "0.00", AMOUNT, "0", "0", "0", "")
"""For the rows of the output `summary`."""
STATISTIC_FORMATS = (AMOUNT, AMOUNT, "0.000", "0.00", "0.00", AMOUNT, AMOUNT, "0.000", "0.000", "0.000", "#,##0")
"""For the rows of the output `statistics`, below its header."""
HINGE_COLUMNS = (_CENTRED, _CENTRED, _CENTRED, Column(number="0.000", style="center"), _AMOUNT, _AMOUNT, _CENTRED)
CURVE_COLUMNS = _AMOUNT, _AMOUNT
STOREY_COLUMNS = _CENTRED, _AMOUNT, Column(number="0.0000", style="right")

CURVE, HINGES = Text("Pushover curve", "荷重変形曲線"), Text("Hinges", "ヒンジ")
HINGE_ORDER = Text("Hinges in the order in which they form", "ヒンジの発生順")
STATISTICS, WARNINGS = Text("Statistics", "統計量"), Text("Warnings", "注意")
SCATTER = Text("Scatter of the ultimate strength and deformation", "終局耐力と終局時の変形のばらつき")
AT_MEANS = Text("With the mean yield stress", "降伏応力度が平均値のとき")
LIMITS = Text("Limit values, by the less favourable method", "限界値(2 つの手法のうち不利なほう)")
LOWER, UPPER = Text("strength, 5% value", "終局耐力の 5% 値"), Text("deformation, 95% value", "終局時の変形の 95% 値")
ULTIMATE = Text("ultimate strength", "終局耐力")
PROJECT_LABEL, REQUIRED_LABEL = Text("Project", "物件"), Text("Required base shear", "必要ベースシア")
BASE, METHOD = Text("Column bases", "柱脚"), Text("Analysis", "解析")
DRIFT_LIMIT, CORRELATION = Text("Drift limit", "層間変形角の上限"), Text("Correlation", "相関係数")
SEED, NONE = Text("Seed", "乱数の種"), Text("none", "なし")
BASES = Text("fixed", "固定"), Text("pinned", "ピン")
ZONES = Text("plastic-zone", "塑性域解析")
METHODS = ZONES, Text("second-order", "二次解析"), Text("first-order", "一次解析")
LEAN, RESIDUAL = Text("Lean", "初期傾斜"), Text("Residual stress", "残留応力")

MET = Text(
    "OK: pushed this way, the 5% value of strength reaches the required base shear",
    "OK: この加力方向では、終局耐力の 5% 値が必要ベースシア以上です",
)
MISSED = Text(
    "NG: the 5% value of strength is below the required base shear", "NG: 終局耐力の 5% 値が必要ベースシアを下回ります"
)
BUT = Text(", but read the warnings", "(注意を確認してください)")
NO_REQUIREMENT = Text("No verdict: no required base shear is given", "判定なし: 必要ベースシアが入力されていません")
BAD_REQUIREMENT = Text(
    "No verdict: the required base shear must be a positive number",
    "判定なし: 必要ベースシアは正の数値で入力してください",
)
NO_STATISTICS = Text(
    "No verdict: there are no statistics, and the mean strength is not a design value",
    "判定なし: 統計量がありません(平均値による耐力は設計値ではありません)",
)
NO_ZONES = Text(
    "No verdict: plain hinges can overstate the strength; choose the analysis plastic-zone",
    "判定なし: 塑性ヒンジ法は耐力を過大に評価することがあります。解析を「塑性域解析」にしてください",
)

NAMING = Text(
    "C2-3 is the third column from the left in storey 2, and B2-1 the first beam above that storey. Position runs from "
    "0 at the bottom or left end to 1. Hinges that form together share their order; 0 means under gravity load alone.",
    "C2-3 は第 2 層の左から 3 本目の柱、B2-1 はその層の上の左から 1 本目の梁です。位置は下端または左端が 0、他端が 1。"
    "同時にできるヒンジは同じ順序で、順序 0 は鉛直荷重だけでできるヒンジです。",
)
HOW_TO_READ = Text(
    "Each member has a random yield stress of its own. The point estimate (three points) takes strength as normal and "
    "deformation as lognormal for its 5% and 95% values (Kojima); do not rely on its skewness and kurtosis. Monte "
    "Carlo's values are the samples' own. A p-value (Kolmogorov-Smirnov) below 0.05 rejects the distribution.",
    "部材ごとの降伏応力度を確率変数とします。点推定法(3 点)の 5% 値と 95% 値は、耐力を正規分布、変形を対数正規分布と"
    "して求めます(小島)。その歪度と尖度は精度が低い値です。モンテカルロ法の値は標本から直接求めます。"
    "p 値(Kolmogorov-Smirnov 検定)が 0.05 未満の分布は棄却されます。",
)
ASSUMPTIONS = Text(
    "Only the yield stresses scatter; loads, sizes and the model do not. Members are taken to be compact and braced "
    "out of plane, floors rigid in their plane, and joints rigid and stronger than the members. Shear deformation, "
    "strain hardening, bowed members and the limits of hinge rotation are left out.",
    "ばらつくのは降伏応力度だけで、荷重、寸法、モデルの不確かさは含みません。局部座屈と構面外座屈は生じず、床は剛床、"
    "接合部は剛で部材より強いものとします。せん断変形、ひずみ硬化、部材の元たわみ、ヒンジの変形能力の限界は考慮しません。",
)
