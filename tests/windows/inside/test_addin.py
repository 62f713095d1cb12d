"""The installed add-in's VBA, interpreted, through xlwings' real DLL, real COM and the real server."""

import time

import pytest

from lsdxl.hosts.excel import setup
from tests.hosts.support import NAMES, assert_example, example, spoiled_examples
from tests.hosts.vba_excel import NA, VALUE, Excel, modules_of, with_addin
from tests.windows.inside.com import RealMachine

JAPANESE = 1041


@pytest.fixture
def excel():
    excel = with_addin()
    assert isinstance(excel.machine, RealMachine)
    return excel


@pytest.mark.parametrize("name", NAMES)
def test_every_formula_gives_its_known_value_and_refuses_blanks_and_errors(excel, name):
    assert_example(name, excel.call(name, *example(name)))
    for argument, args in spoiled_examples(name, NA):
        assert excel.call(name, *args) == [[VALUE]], argument
        assert f"{name}: {argument}" in excel.call("LSD_WHY")[0][0]


def test_japanese_crosses_com_both_ways(excel):
    excel.application.language = JAPANESE
    assert excel.call("LSD_QUANTILE", "正規分布", "１０", 2.0, 0.5) == [[10.0]]
    assert excel.call("LSD_QUANTILE", "正規分布", "積雪𠮷", 2.0, 0.5) == [[VALUE]]
    reason = excel.call("LSD_WHY")[0][0]
    assert "積雪𠮷" in reason
    assert "数値" in reason


def test_a_server_that_excel_cannot_see_freezes_it_once_and_briefly():
    """As in the Microsoft Store's Excel. The DLL alone would wait for two minutes, in every call."""
    modules = modules_of(setup.addin_path().read_bytes())
    unseen = modules["lsdxl_server"].replace(
        "    If XLPyDLL",
        '    launch = Replace(launch, "$(CLSID)", "{0A1B2C3D-0000-4000-8000-000000000001}")\n    If XLPyDLL',
    )
    excel = Excel({**modules, "lsdxl_server": unseen}, machine=RealMachine())
    assert excel.call("LSD_QUANTILE", "normal", 1.0, 1.0, 0.5) == [[VALUE]]
    time.sleep(6)
    [[reason]] = excel.call("LSD_WHY")
    assert "process exited" in reason  # the DLL's words when the server ends, and not when it tires of waiting
    assert excel.machine.starts == 1
