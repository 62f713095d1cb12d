"""Formulas as Calc's API spells them."""

import pytest

from lsdxl.hosts.libreoffice.dialect import excel_formula


@pytest.mark.parametrize(
    ("calc", "excel"),
    [
        ('=IF(A1>1.5;"a;b.C1";$B$2)', '=IF(A1>1.5,"a;b.C1",$B$2)'),
        ("=SUM($Loads.A1:B2;'It''s'.$A$1:'It''s'.$A$9)", "=SUM('Loads'!A1:B2,'It''s'!$A$1:$A$9)"),
        ("=SUM($One.A1:$Three.A1)+$擁壁.C:C", "=SUM('One:Three'!A1:A1)+'擁壁'!C:C"),
        ("{=MMULT({1;2|3;4.5E-03};A1:A2)}", "=MMULT({1,2;3,4.5E-03},A1:A2)"),
        ("=NORM.S.DIST(A1;1)+CEILING.MATH(1.25*E7)", "=NORM.S.DIST(A1,1)+CEILING.MATH(1.25*E7)"),
        ("=SUM((A1:A3~C1:C3))+A1:C3!B2:B9", "=SUM((A1:A3,C1:C3))+A1:C3 B2:B9"),
        ("='file:///a/b.xlsx'#$Data.A1*2", "='[1]Data'!A1*2"),
        ("=IFERROR(#REF!;Loads[[#This Row];[cov]])", "=IFERROR(#REF!,Loads[[#This Row],[cov]])"),
        ("=CEILING.XCL(A1;5)-FLOOR.XCL(A1;5)", "=CEILING(A1,5)-FLOOR(A1,5)"),
        ("=$梁・柱.B1*2", "='梁・柱'!B1*2"),
        ("=$Beam.span*f.c", "='Beam'!span*f.c"),
    ],
)
def test_a_formula_gets_excels_syntax(calc, excel):
    assert excel_formula(calc) == excel
