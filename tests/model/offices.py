"""Calculation sheets as other offices lay them out. Each gives its file, its verdict and its variables."""

from tests.model.support import workbook

HEADER = ["cell", "distribution", "bias", "cov", "mean"]


def rc_beam():
    """Japanese, on squared paper: merged cells, names, a table of bars, and every result rounded."""
    inputs = [
        ("スパン", "L", 6.0, "m"),
        ("固定荷重", "wD", 18.0, "kN/m"),
        ("積載荷重", "wL", 9.0, "kN/m"),
        ("梁幅", "b", 350, "mm"),
        ("有効せい", "d", 540, "mm"),
        ("コンクリート強度", "Fc", 24, "N/mm²"),
        ("鉄筋の降伏強度", "σy", 345, "N/mm²"),
        ("主筋", "径", "D22", ""),
        ("主筋の本数", "n", 4, "本"),
        ("荷重係数", "γ", 1.2, ""),
    ]

    def at(number):
        return f"'設計 条件'!$P${number + 2}"

    def lay_out(book):
        sheet, plain = book.get_worksheet_by_name("設計 条件"), book.add_format()
        sheet.set_column(0, 40, 2)
        sheet.merge_range("A1:Z1", "RC 梁の断面算定 設計条件", plain)
        for row, (label, symbol, value, unit) in enumerate(inputs, 2):
            for first, last, content in ((1, 10, label), (11, 13, symbol), (15, 19, value), (20, 23, unit)):
                sheet.merge_range(row, first, row, last, content, plain)
            sheet.write_string(row, 14, "=")
        bars = {
            "data": [["D19", 287], ["D22", 387], ["D25", 507]],
            "columns": [{"header": "呼び名"}, {"header": "断面積"}],
        }
        book.get_worksheet_by_name("表").add_table("A1:B4", {"name": "鉄筋", **bars})

    lines = [
        ("設計荷重 w", f"=ROUNDUP({at(10)}*(固定+積載),1)"),
        ("曲げモーメント M", "=ROUNDUP(B1*スパン^2/8,1)"),
        ("せん断力 Q", "=ROUNDUP(B1*スパン/2,1)"),
        ("鉄筋断面積 at", f"={at(9)}*VLOOKUP({at(8)},鉄筋[],2,FALSE)"),
        ("曲げ耐力 Mu", f"=ROUNDDOWN(0.9*B4*{at(7)}*{at(5)}/10^6,1)"),
        ("強度による係数", f"=VLOOKUP({at(6)},表!D1:E4,2)"),
        ("せん断耐力 Qu", f"=ROUNDDOWN(B6*MIN({at(6)}/30,0.49+{at(6)}/100)*{at(4)}*{at(5)}*7/8/1000,1)"),
        ("曲げの検定比", "=ROUNDUP(B2/B5,2)"),
        ("せん断の検定比", "=IFERROR(ROUNDUP(B3/B7,2),9.99)"),
        ("総合判定", '=IF(COUNTIF(C8:C9,"×")=0,"可","不可")'),
    ]
    checks = {
        f"{column}{row}": cell for row, line in enumerate(lines, 1) for column, cell in zip("AB", line, strict=True)
    }
    checks |= {"C8": '=IF(B8<=1,"○","×")', "C9": '=IF(B9<=1,"○","×")'}
    steps = {"D1": 0, "D2": 21, "D3": 27, "D4": 36, "E1": 1.3, "E2": 1.25, "E3": 1.2, "E4": 1.15}
    names = {"スパン": f"={at(1)}", "固定": f"={at(2)}", "積載": f"={at(3)}"}
    data = workbook({}, names=names, more={"設計 条件": {}, "算定": checks, "表": steps}, change=lay_out)
    variables = [
        [at(2), "normal", 1, 0.1],
        [at(3), "gumbel", 1, 0.4],
        [at(6), "lognormal", 1.2, 0.15],
        [at(7), "lognormal", 1.1, 0.06],
        [at(10), "constant", None, None, 1],
    ]
    return data, "算定!B10", [HEADER, *variables]


def shear_building():
    """Three storeys by a stiffness matrix, with conditional totals, OFFSET, INDIRECT and an interpolated spectrum."""
    cells = {"A1": "floor", "B1": "item", "C1": "weight"}
    items = [(1, "slab", 900), (1, "live", 200), (2, "slab", 900), (2, "live", 200), (3, "slab", 700), (3, "snow", 150)]
    cells |= {f"{column}{row}": v for row, item in enumerate(items, 2) for column, v in zip("ABC", item, strict=True)}
    cells |= {"E1": "stiffness", "E2": 90000, "E3": 70000, "E4": 40000, "E6": 0.2, "E7": "Spectrum"}
    for row in (2, 3, 4):
        cells[f"F{row}"] = f'=SUMIF($A$2:$A$7,{row - 1},$C$2:$C$7)-0.5*SUMIFS(C2:C7,A2:A7,{row - 1},B2:B7,"live")'
        cells[f"G{row}"] = f"=$E$6*$F$8*F{row}*{row - 1}/SUMPRODUCT($F$2:$F$4,{{1;2;3}})*SUM($F$2:$F$4)"
        cells[f"N{row}"] = f"=(M{row}-N(M{row - 1}))/3.5"
        cells[f"O{row}"] = f'=IF(N{row}>1/120,"NG","OK")'
    cells |= {"F6": "=2*PI()*SQRT(SUM(F2:F4)/9.81*SUMPRODUCT(1/E2:E4))*0.75"}
    cells |= {"F7": '=MAX(1,MIN(4,MATCH(F6,INDIRECT(E7&"!A1:A5"))))'}
    cells |= {"F8": "=FORECAST(F6,OFFSET(Spectrum!B1,F7-1,0,2),OFFSET(Spectrum!A1,F7-1,0,2))"}
    matrix = [["=E2+E3", "=-E3", 0], ["=-E3", "=E3+E4", "=-E4"], [0, "=-E4", "=E4"]]
    cells |= {f"{column}{row}": v for row, line in enumerate(matrix, 2) for column, v in zip("IJK", line, strict=True)}
    cells |= {"M1": "sway", "M2:M4": "{=MMULT(MINVERSE(I2:K4),G2:G4)}", "O5": '=COUNTIF(O2:O4,"NG")'}
    points = [(0, 1), (0.4, 1), (0.55, 0.95), (0.8, 0.8), (3, 0.3)]
    spectrum = {f"{column}{row}": v for row, pair in enumerate(points, 1) for column, v in zip("AB", pair, strict=True)}
    variables = [[f"S!{cell}", "lognormal", 1, 0.15] for cell in ("E2", "E3", "E4")]
    variables += [["S!E6", "lognormal", 1, 0.4], ["S!C3", "gumbel", 1, 0.4], ["S!C7", "gumbel", 1, 0.3]]
    return workbook(cells, more={"Spectrum": spectrum}), "S!O5", [HEADER, *variables]
