"""Input past a stated limit is refused by a process that may use only 1 GB and 20 s of processor time."""

import subprocess
import sys

import pytest

pytest.importorskip("resource")

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from lsdxl import LsdError
from lsdxl.cells import registry
from lsdxl.input import delimited

def call(name, **changed):
    function = registry.FUNCTIONS[name]
    return function(**(dict(function.example.args) | changed))

def longer(name, argument, count):
    header, row, *_ = registry.FUNCTIONS[name].example.args[argument]
    return call(name, **{{argument: [header, *[row] * count]}})

try:
    {}
except LsdError as error:
    print(ascii(str(error)))
"""


@pytest.mark.parametrize(
    ("job", "limit"),
    [
        ("call('LSD_DESIGN', effects=[[1.0] * 16_384] * 1_048_576)", "5,000,000"),
        ("longer('LSD_CHECK', 'members', 500_001)", "500,000"),
        ("longer('LSD_CHECK', 'cases', 100_000)", "100"),
        ("longer('LSD_PHI', 'loads', 100_000)", "30"),
        ("longer('PF_DIS', 'variables', 100_000)", "200"),
        ("call('PF_DIS', limit_states='1+' * 16_000 + '1')", "8,192"),
        ("call('PF_DIS', limit_states='(' * 4000 + '1' + ')' * 4000)", "64"),
        ("call('LSD_FIT', samples=[1.0, 2.0] * 500_001)", "1,000,000"),
        ("longer('LSD_FRAME', 'storeys', 100_000)", "5,000"),
        ("delimited.parse(b',' * 60_000_000)", "5,000,000"),
        ("delimited.parse(b'1,2,3,4,5,6\\n' * 5_000_000)", "5,000,000"),
        ("delimited.parse(b'1\\n' * 30_000_000)", "5,000,000"),
    ],
)
def test_the_refusal_is_quick_and_states_the_limit(job, limit):
    done = subprocess.run([sys.executable, "-c", CAPPED.format(job)], capture_output=True, text=True, check=False)
    assert limit in done.stdout, done.stderr[-300:]
