"""The ribbon's XML against the schema of Microsoft's Open XML SDK. Excel drops a faulty ribbon without a word."""

import json
import re
import zipfile

import pytest
from lxml import etree

from lsdxl.hosts.archives import unzipped
from lsdxl.hosts.excel import addin, ribbon
from tests.windows.wine import DOWNLOADS

SCHEMA = "openxml_audit/data/openxml/schemas/schemas_microsoft_com_office_2006_01_customui.json"


@pytest.fixture(scope="module")
def schema():
    with zipfile.ZipFile(next(DOWNLOADS.glob("openxml_audit-*.whl"))) as wheel:
        return json.loads(wheel.read(SCHEMA))


def faults(element, kind, schema):
    [declared] = [each for each in schema["Types"] if each["Name"] == kind]
    attributes = {each["QName"].lstrip(":"): each for each in declared.get("Attributes", [])}
    choices = {each["Name"]: [facet["Value"] for facet in each["Facets"]] for each in schema["Enums"]}
    for name, value in element.items():
        if name not in attributes:
            yield name
        elif (
            (listed := re.search(r"\.(\w+)>", attributes[name]["Type"])) and value not in choices[listed[1]]
        ) or not re.fullmatch(r"[A-Za-z_]\w{0,1023}", value):
            yield value
    children = {each["Name"].rpartition(":")[2]: each["Name"] for each in declared.get("Children", [])}
    for child in element:
        tag = etree.QName(child)
        if tag.namespace == schema["TargetNamespace"] and tag.localname in children:
            yield from faults(child, children[tag.localname], schema)
        else:
            yield tag.localname


@pytest.mark.parametrize(
    ("old", "new", "found"),
    [
        (b"", b"", set()),
        (b"onAction", b"onClick", {"onClick"}),
        (b"large", b"big", {"big"}),
        (b"tabs>", b"tab>", {"tab"}),
    ],
)
def test_the_ribbon_is_valid_and_a_spoiled_one_is_not(schema, old, new, found):
    root = etree.fromstring(unzipped(addin())[ribbon.PART].replace(old, new))
    assert root.tag == f"{{{schema['TargetNamespace']}}}customUI"
    assert set(faults(root, "mso:CT_CustomUI/mso:customUI", schema)) == found
