"""Many thousands of formulas on which Excel and LibreOffice are meant to agree. "@" stands for the sheet of DATA.

Where the two are known to differ, the formula is left out here, and test_functions.py gives Excel's value.
"""
# ruff: noqa: E501, SIM905

import itertools
import random
import re

from lsdxl.formula.scope import WORKSHEET, argument_kinds

DATA = {
    "A1": [
        [1, "apple", 2.5, 10, 4, 9],
        [2, "Banana", "x", 20, 1, 7],
        [3, "cherry", None, 20, 7, 7],
        [5, "date", -1, 40, 3, 4],
        [8, "柱C1", "3", 50, 2, 2],
        [13, "a*e", 0, 65, 9, 1],
    ],
    "H1": [[1, 45000], ["=1/0", '=""'], [3, 45003]],
    "J1": [["=SUBTOTAL(9,A1:A2)"], [4], [6]],
}
HIDDEN_ROW = 4

NUMBERS = "0 1 -1 2 0.3 2.5 -2.5 7 30 0.999 0.01".split()
DATES = "61 400.25 36585 36891.999 43890 45000.75 45291".split()
AWKWARD = "2.675 1.005 -1.005 0.285 1234.5 -2.5 0.1*3 4.35*100 1.1*1.1 8.2 5.015 0.1+0.7 123456789.125 0 -0.3".split()
TEXTS = [
    '"Hello World"',
    '""',
    '"  a  b "',
    '"柱C1 梁"',
    '"a-b-c"',
    "12.5",
    "@C3",
    '"éÉ"',
    '"ＡＢ１ｶﾞガ"',
    '"o\'neil 2nd"',
]
NUMERALS = ['"1e3"', '"10%"', '" 12 "', '"1,234"', '"2.5"', '"abc"', '""', "7"]
COUNTS = "0 1 2 2.9 -1 50".split()
PIECES = ['"l"', '"L"', '"-"', '"梁"', '"?"', '"*o"', '"~*"']
RANGES = "@A1:A6 @B1:B6 @C1:C6 @C:C @C3 @C2 @H1:H3 @I1:I3 @A1:F6 @A:F @2:3 @K1:K5".split()
LISTS = "@A1:A6 @C1:C6 @D1:D6 @E:E @H1:H3 @B1:B6 {1;2;4} @K1:K6".split()
BLOCKS = "@A1:A6 @B1:C6 @D1:F6 @D1:F3 @A1:F1 @C1:C6".split()
CRITERIA = (
    '2 "2" ">2" "<=2.5" "<>2" "<>x" "<>" "=" "" @C3 "APPLE" "a*" "a~*e" "?ate" "<>a*" ">c" "<c" "=x" "柱*" 0'.split()
)
SOUGHT = '0 1 3 4 20 99 2.5 "apple" "BANANA" "c" "柱C1" "x"'.split()
PATTERNS = '"a*" "a~*e" "?ate" "*"'.split()
FORMATS = [
    *"0 0.00 #,##0 #,##0.00 0.0% 0.00E+00 0.0E+0 000 0.0# @ 0.0;(0.0) +0.0;-0.0;0 #,##0, ▲0 [Red]0.0".split(),
    *('0.0"" kN""', "0.0 \\m", "0.0_ "),
]
DATE_FORMATS = ["yyyy/mm/dd", "yy-m-d", "h:mm:ss", "yyyy年m月d日", "mm:ss"]

# LibreOffice is lenient where Excel gives #NUM!, and the other way round, so these get arguments inside their range.
_POSITIVE = re.compile(r"DIST|INV|POISSON|WEIBULL|MROUND|ATAN2|POWER|PMT|PV|FV|NPER|CHAR|CONFIDENCE")
_OWN_CASES = re.compile(
    r"RAND|NOW|TODAY|DATE$|TIME|DAYS|EOMONTH|MOD|QUOTIENT|SEQUENCE|MUNIT|ADDRESS|CHAR|FIXED|BESSELK"
)
# Excel has (-1)!!. LibreOffice loses a Weibull's lower tail, and this kurtosis is all cancellation.
_DIFFERENT = re.compile(r"FACTDOUBLE\(-1\)|WEIBULL(\.DIST)?\((2.5,30,7|0.999,7,30),TRUE\)|KURT\(@E1:E6,@I1:I3\)")

PLAIN = r"""
-2^2 | 2^3^2 | -@A2^2 | 2*-3 | 50%*@D1 | 1+2&3 | 1<2=TRUE | (-8)^(1/3) | 1/@C3 | @C3&"" | @C3=0 | @C3="" | @C3=FALSE
0.1+0.2=0.3 | 0.3-0.1-0.2 | 1E308*10 | "a"="A" | "a"<"B" | "10">9 | @I2=0 | @I2="" | 1/3&"" | 1E15&"" | 100000*3&""
TRUE() | FALSE() | PI() | NA() | SUM(@A1:A3:@D2) | SUM(@A1:D3 @C1:F2) | SUM((@A1:A2,@D5)) | SUM(@A1:INDEX(@A:A,4))
IF(@C3,1,2) | IF("x",1,2) | IF(0,1) | IF(1,,2) | IF(@H2,1,2) | IF(1,2,@H2) | SUM(IF(1,@A1:A3,@D1:D3)) | CHOOSE(2.9,1,2,3)
CHOOSE(4,1,2) | IFS(0,1,@A1,2) | IFS(0,1) | SWITCH(@A2,1,"a",2,"b") | SWITCH(9,1,"a","z") | IFERROR(@H2,5) | IFNA(@H2,5)
IFNA(NA(),5) | INDEX(@A1:F6,2,2) | INDEX(@A1:F1,4) | SUM(INDEX(@A1:F6,0,4)) | INDEX(@A1:A6,7) | INDEX({1,2;3,4},2,1)
INDEX((@A1:A2,@D1:D2),2,1,2) | OFFSET(@A1,2,1) | SUM(OFFSET(@A1,1,0,3,1)) | OFFSET(@A1,-1,0) | INDIRECT("Data!D"&@A3)
INDIRECT("nothing") | SUM(INDIRECT("Data!A1:A3")) | ROW(@C5) | COLUMN(@C5) | ROWS(@A:A) | COLUMNS(@A1:F2) | ROW() | COLUMN()
ISREF(@A1) | ISREF(1) | ISFORMULA(@H2) | ISFORMULA(@H1) | TYPE(1) | TYPE("a") | TYPE(@H2) | TYPE({1,2}) | ERROR.TYPE(@H2)
ERROR.TYPE(1) | HYPERLINK("#A1","go") | ADDRESS(2,30) | ADDRESS(2,30,4) | ADDRESS(2,3,2,FALSE) | CHAR(65) | UNICHAR(946)
CODE("a") | CONVERT(3,"in","m") | CONVERT(20,"C","F") | CONVERT(1,"ft","mm") | CONVERT(2,"kg","g")
FIXED(1234.567) | FIXED(-1234.567,1,TRUE) | FIXED(1234.5,-2) | LEFT("abc",) | ROUND(2.5,) | LOG(8,2) | MAX(-1,) | SUM(1,,2)
VLOOKUP(4,@A1:F6,2,) | MATCH(4,@A1:A6,) | PMT(0.1,5,100,,TRUE) | NORM.DIST(1,0,1,) | AVERAGE(2,) | COUNT(1,"a",@H2)
LOOKUP(9E307,@C:C) | LOOKUP(2,1/(@D1:D6=20),@B1:B6) | MATCH(9E307,@E:E) | SUMPRODUCT((@D1:D6=20)*@A1:A6)
SUMPRODUCT(--(@B:B="date"),@A:A) | SUMPRODUCT(1/COUNTIF(@D1:D6,@D1:D6)) | SUM(COUNTIF(@D:D,{10,20}))
SUMPRODUCT(LEN(@B1:B6)) | AGGREGATE(14,6,@A1:A6/(@D1:D6=20),1) | COUNTIF(@H1:H3,"#DIV/0!") | MODE(@F1:F6) | MODE(@A1:A6)
MODE.SNGL({3,3,1,1}) | NORM.S.DIST(-8,TRUE) | NORM.S.DIST(-30,TRUE) | NORM.S.INV(1E-15) | NORM.S.INV(1E-100) | ERFC(9)
LOGNORM.DIST(0.01,0,0.5,TRUE) | WEIBULL.DIST(0.1,3,10,TRUE) | T.DIST.RT(30,170) | CHISQ.DIST.RT(170,2) | ROUND(BESSELK(1,2),6)
BETA.DIST(0.5,2000,2000,TRUE) | BETA.INV(0.001,200,3) | GAMMALN(1E6) | COMBIN(60,30) | STDEV(1E9+1,1E9+2,1E9+4) | GCD(12,18)
LCM(@A1:A6) | GCD(@D1:D6) | LCM(-1,2) | SLOPE({1,2,4},{1E8,100000001,100000002}) | TEXTJOIN("-",FALSE,@C1:C6) | ASC("ＡＢ１ガ")
NETWORKDAYS(45000,45030) | NETWORKDAYS(45000,45030,@I1:I1) | NETWORKDAYS(45030,45000) | JIS("AB1ｶﾞｱ")
SEARCH("β","aΒ") | SEARCH("É","café") | EVEN(0.1*3*20) | LARGE(@A1:A6,6*0.1*5) | SUMPRODUCT(N(OFFSET(@A1,{0,1,2},0)))
2^-1^2 | 2*-3^2 | 2^200% | SUM( @A3:A1 , @A2 ) | MATCH(0.7-0.4,{0.1,0.3,0.5}) | VLOOKUP("date",IF({1,0},@B1:B6,@A1:A6),2,0)
{MAX(IF(@D:D=20,@A:A)) | {SUM((@D:D=20)*@A:A) | {AVERAGE(IF(@D1:D6>10,@E1:E6)) | {MATCH(TRUE,@E1:E6>5,0) | {SUM(@A1:A3*@A1:C1)
{SUM(IFERROR(@C1:C6*2,0)) | {SUM(IF(ISNUMBER(@C:C),1,0)) | {INDEX(@B:B,MATCH(1,(@D1:D6=20)*(@E1:E6=7),0)) | {SUM(ROW(@A2:A4))
{SUM(@A1:A3+@D1:D3/10) | {SMALL(IF(@E1:E6>3,ROW(@E1:E6)),2) | {COUNT(1/(@D1:D6=20)) | {COUNTA(IF(@D1:D6>20,@B1:B6,""))
{MEDIAN(IF(@D1:D6>10,@E1:E6)) | {PERCENTILE(IF(@D1:D6>10,@E1:E6),0.3) | {OR(@D1:D6=40) | {CORREL(@A1:A6,LN(@D1:D6))
{INDEX(LINEST(@E1:E6,@D1:D6^{1,2,3}),1) | {INDEX(LINEST(@E1:E6,(@D1:D6+2000)^{1,2}),1) | {SUM(MUNIT(3)) | {MDETERM(@D1:F3)
"""
NEW = r"""LET(_xlpm.a,2,_xlpm.b,_xlpm.a*3,_xlpm.a+_xlpm.b) | {SUM(SEQUENCE(3,2,10,-1)) | {ROWS(UNIQUE(@D1:D6))"""


def _listed(text):
    return [formula for line in text.strip().splitlines() for formula in line.split(" | ")]


def _cases(names, arguments, *pools, most=120):
    rng, every = random.Random(0), list(itertools.product(*pools))
    for name in names.split() or [""]:
        for chosen in every if len(every) <= most else rng.sample(every, most):
            yield name + arguments % chosen


def _whole(formula):
    """An array as one text."""
    return f'{{ROWS({formula})&"|"&TEXTJOIN("|",FALSE,{formula})'


def _of_kinds(kinds):
    return " ".join(name for name, function in WORKSHEET.items() if function.kinds == kinds)


def _numeric():
    rng = random.Random(0)
    for name, function in WORKSHEET.items():
        if re.fullmatch(r"[nmbid|]+", function.kinds) and not _OWN_CASES.search(name):
            numbers = [n for n in NUMBERS if float(n) > 0.1 and n != "1"] if _POSITIVE.search(name) else NUMBERS
            numbers = ["1", "2", "3"] if name == "WEEKDAY" else numbers
            for kinds in filter(None, (argument_kinds(function.kinds, count) for count in range(1, 7))):
                pools = [{"b": ["TRUE", "FALSE"], "d": DATES}.get(kind, numbers) for kind in kinds]
                yield from sorted({f"{name}({','.join(map(rng.choice, pools))})" for _ in range(60)})
    yield from _cases("ROUND ROUNDUP ROUNDDOWN TRUNC", "(%s,%s)", AWKWARD, "0 1 2 -1 -2 1.9 5".split())
    steps = "1 0.1 0.05 0.01 5".split()
    yield from _cases("CEILING FLOOR CEILING.MATH FLOOR.MATH CEILING.PRECISE FLOOR.PRECISE", "(%s,%s)", AWKWARD, steps)
    yield from _cases("INT EVEN ODD", "(%s)", AWKWARD)
    yield from _cases("MOD QUOTIENT", "(%s,%s)", NUMBERS, "0 2 -2 0.25 7".split())
    yield from _cases("DATE", "(%s,%s,%s)", [1999, 2024, 2024.9], [-1, 0, 2, 14], [-3, 0, 29, 400])
    yield from _cases("TIME", "(%s,%s,%s)", [0, 12, 27], [0, 30, 750], [0, 59, 2000])
    yield from _cases("EDATE EOMONTH", "(%s,%s)", DATES[2:], [-13, -1, 0, 1, 2.9, 25])
    yield from _cases("DAYS", "(%s,%s)", [400, 45000], [61, 45291])
    yield from _cases("DATEDIF", '(%s,%s,"%s")', [36585, 43890], [43889, 45291], ["Y", "M", "D", "YM"])


def _texts():
    yield from _cases("LEN LOWER UPPER PROPER TRIM CLEAN N T LEFT RIGHT", "(%s)", TEXTS)
    yield from _cases("UNICODE", "(%s)", TEXTS[2:6])
    yield from _cases("VALUE ABS SQRT", "(%s)", NUMERALS)
    yield from _cases(_of_kinds("e").replace("ERROR.TYPE", ""), "(%s)", ["1", '"a"', "@C3", "@H2", "@I2", "NA()"])
    yield from _cases("LEFT RIGHT REPT", "(%s,%s)", TEXTS, COUNTS)
    yield from _cases("MID", "(%s,%s,%s)", TEXTS, COUNTS, COUNTS)
    yield from _cases("REPLACE", '(%s,%s,%s,"x")', TEXTS, COUNTS, COUNTS)
    yield from _cases("FIND SEARCH", "(%s,%s)", PIECES, TEXTS)
    yield from _cases("FIND SEARCH", "(%s,%s,%s)", PIECES, TEXTS, COUNTS)
    yield from _cases("SUBSTITUTE", '(%s,%s,"_"%s)', TEXTS, PIECES, ["", ",0", ",1", ",2", ",9"], most=300)
    yield from _cases("EXACT", "(%s,%s)", TEXTS, TEXTS)
    yield from _cases("CONCAT CONCATENATE", "(%s,%s)", TEXTS, AWKWARD)
    yield from _cases("TEXTJOIN", '("-",TRUE,%s)', RANGES)
    yield from _cases(
        "TEXT", '(%s,"%s")', [*AWKWARD[:7], "0", "-0.3", "1E-5", "999.999", '"abc"', '"12"'], FORMATS, most=999
    )
    yield from _cases("TEXT", '(%s,"%s")', ["400.25", "45000.75", "43890.0208334"], DATE_FORMATS)
    mixed = [*NUMERALS, "@C3", "@I2", "@H2", "-8", "0.5", '"ABC"', '"b"']
    yield from _cases("", "%s%s%s", mixed, "+ - * / & = <> < <= > >=".split(), mixed, most=2000)


def _ranges():
    statistics = re.sub(r"\b(AND|OR|XOR)\b", "", _of_kinds("r(r)"))
    yield from _cases(f"{statistics} COUNTBLANK", "(%s)", RANGES)
    yield from _cases(statistics, "(@E1:E6,%s)", [*RANGES, "2.5", "{1,4.5,7}"])
    yield from _cases("AND OR XOR", "(%s,%s)", [*RANGES, "TRUE", "0"], ["TRUE", "FALSE", "@K1"])
    yield from _cases("NPV", "(0.1,%s)", LISTS)
    yield from _cases("COUNTIF SUMIF AVERAGEIF", "(%s,%s)", RANGES[:4] + RANGES[8:10], CRITERIA)
    yield from _cases("SUMIF AVERAGEIF", "(%s,%s,%s)", RANGES[:3], CRITERIA, ["@D1", "@H1:H6"])
    many = "SUMIFS AVERAGEIFS MAXIFS MINIFS"
    yield from _cases(many, '(%s,%s,%s,@E1:E6,">1")', ["@D1:D6", "@C1:C6"], [*RANGES[:3], "@A1:A5"], CRITERIA)
    yield from _cases("COUNTIFS", '(%s,%s,@E1:E6,">1")', RANGES[:4], CRITERIA)
    yield from _cases("MATCH", "(%s,%s,0)", SOUGHT + PATTERNS[:3], [*LISTS, "@A1:F1", "@A1:B6"], most=200)
    yield from _cases("MATCH", "(%s,%s)", SOUGHT, ["@A1:A6", "@B1:B4", "@D:D"])
    yield from _cases("MATCH", "(%s,{50;21;10;2;-1},-1)", SOUGHT[2:6])
    yield from _cases("VLOOKUP", "(%s,%s,%s,FALSE)", SOUGHT + PATTERNS[:3], ["@A1:F6", "@B:F"], [2, 1, 0, 9, 2.5])
    yield from _cases("VLOOKUP", "(%s,%s,2)", SOUGHT, ["@A1:F6", "@B1:F4", "@D:E"])
    yield from _cases("HLOOKUP", "(%s,@A1:F6,4,FALSE)", SOUGHT)
    yield from _cases("LOOKUP", "(%s,%s)", SOUGHT, ["@A1:A6,@B1:B6", "@D1:F6", "@B1:B4,@A1:A4"])
    yield from _cases(_of_kinds("an"), "(%s,%s)", LISTS, "0 1 2 9 -1".split())
    yield from _cases("PERCENTILE PERCENTILE.INC PERCENTILE.EXC TRIMMEAN", "(%s,%s)", LISTS, [0.3, 0.5, 0.95])
    yield from _cases("PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC", "({1,2,4,7,9,10,20,30,50},%s,4)", [0, 2, 3, 20])
    pairs = "CORREL PEARSON RSQ SLOPE INTERCEPT STEYX COVAR COVARIANCE.P COVARIANCE.S SUMPRODUCT"
    yield from _cases(pairs, "(%s,%s)", LISTS, LISTS)
    with_numbers = [each for each in LISTS if each not in ("@B1:B6", "@K1:K6")]  # for none, Excel gives #DIV/0!
    yield from _cases("SUMX2MY2 SUMX2PY2", "(%s,%s)", with_numbers, with_numbers)
    yield from _cases("SUMXMY2", "(%s,@D1:D6)", ["@A1:A6", "@A1:A5"])
    yield from _cases("FORECAST FORECAST.LINEAR", "(3,%s,%s)", LISTS, LISTS)
    subtotalled = ["@A1:A6", "@C:C", "@J1:J3", "@H1:H3"]
    yield from _cases("SUBTOTAL", "(%s,%s)", [*range(1, 12), *range(101, 112)], subtotalled)
    yield from _cases("AGGREGATE", "(%s,%s,%s)", [1, *range(4, 13)], range(8), subtotalled, most=400)
    yield from _cases("AGGREGATE", "(%s,%s,@A1:A6,%s)", range(14, 20), [4, 5], [1, 2])


def _arrays():
    formulas = """TRANSPOSE(%s) ROUND(MINVERSE(%s),9) MMULT(%s,@D1:E3) FREQUENCY(%s,{2;10}) FREQUENCY(%s,{10;2;30})
        ROUND(LOGEST(@A1:A6,%s),9) ROUND(TREND(@A1:A6,%s),9) ROUND(GROWTH(@A1:A6,%s),9)"""
    yield from (_whole(formula % block) for formula in formulas.split() for block in BLOCKS)
    statistics = _cases("", 'IFERROR(ROUND(LINEST(@A1:A6,%s,%s,TRUE),7),"-")', ["@D1:D6", "@D1:F6"], ["TRUE", "FALSE"])
    yield from map(_whole, statistics)


def _new():
    """What LibreOffice 7.4 lacks or gets wrong."""
    yield from _listed(NEW)
    yield from _cases("RANK RANK.EQ RANK.AVG", "(%s,%s,%s)", [1, 2, 20, 33], LISTS[:4], [0, 1])
    yield from _cases("TEXT", '(%s,"0%%")', AWKWARD)
    for name, results in (("XMATCH", ""), ("XLOOKUP", ',@E1:E6,"no"')):
        call = f"(%s,%s{results},%s,%s)"
        yield from _cases(name, call, SOUGHT[:7], ["@A1:A6", "@D1:D6", "@F1:F6"], [0, -1, 1], [1, -1])
        yield from _cases(name, call, SOUGHT[7:], ["@B1:B6"], [0, -1, 1], [1, -1])
        yield from _cases(name, call, PATTERNS, ["@B1:B6"], [2], [1, -1])
    formulas = """SORT(%s) SORT(%s,1,-1) SORT(%s,2) SORT(%s,1,1,TRUE) UNIQUE(%s) UNIQUE(%s,FALSE,TRUE) UNIQUE(%s,TRUE)
        FILTER(%s,@E1:E6>3) SORTBY(%s,@E1:E6) SORTBY(%s,@D1:D6,-1,@E1:E6,1)"""
    yield from (_whole(formula % block) for formula in formulas.split() for block in BLOCKS)


def formulas(*, new=True):
    """A formula that begins with a brace is an array formula."""
    every = [*_listed(PLAIN), *_numeric(), *_texts(), *_ranges(), *_arrays(), *(_new() if new else ())]
    return [formula for formula in every if not _DIFFERENT.fullmatch(formula)]
