"""The entries of Excel's ribbon tab and LibreOffice's menu. `lsdxl.desk` does what they say."""

from typing import NamedTuple

from lsdxl.text import Text


class Action(NamedTuple):
    label: Text
    tip: Text
    needs_workbook: bool = True


ACTIONS = {
    "new": Action(
        Text("New from template", "テンプレートから新規作成"),
        Text("Start a workbook from one of the templates.", "テンプレートから新しいブックを作成します。"),
        needs_workbook=False,
    ),
    "import": Action(
        Text("Import forces or records", "応力・観測記録の読み込み"),
        Text(
            "Fill this template from an analysis program's forces, or from weather or test records.",
            "解析プログラムの応力、または気象・試験の記録をこのテンプレートに読み込みます。",
        ),
    ),
    "analyse": Action(
        Text("Analyse the selected cell", "選択セルの信頼性解析"),
        Text(
            "Make a copy of this workbook with a reliability sheet for the selected margin or verdict.",
            "選択した余裕または判定のセルについて、信頼性シートを加えたコピーを作成します。",
        ),
    ),
    "report": Action(
        Text("Write the report", "計算書の作成"),
        Text(
            "Write a calculation report of this workbook as it is now.", "このブックの現在の内容で計算書を作成します。"
        ),
    ),
    "why": Action(
        Text("Why this error?", "エラーの理由"),
        Text("Explain the error in the selected cell.", "選択したセルのエラーの理由を表示します。"),
    ),
    "check": Action(
        Text("Check the installation", "インストールの診断"),
        Text("Look for troubles, and name the cure for each.", "問題の有無を調べ、対処方法を表示します。"),
        needs_workbook=False,
    ),
}
