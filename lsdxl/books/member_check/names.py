"""The template's defined names, and the headings that the import must know too."""

from lsdxl.text import Text

PROJECT, DESIGNER, STANDARD, SCOPE = "lsd_project", "lsd_designer", "lsd_standard", "lsd_scope"
ULTIMATE, SEISMIC, SERVICEABILITY = "lsd_beta_ultimate", "lsd_beta_seismic", "lsd_beta_service"
METHOD, STATUS = "lsd_method", "lsd_status"
LOADS, CASES, COMBINATIONS, MEMBERS = "lsd_loads", "lsd_cases", "lsd_combinations", "lsd_members"
MATERIALS, MATERIAL_NAMES = "lsd_materials", "lsd_material_names"
CASES_LEFT_OUT, ELEMENTS_LEFT_OUT = "lsd_cases_left_out", "lsd_elements_left_out"

EXPORT_NAMES = Text("export names", "解析のケース名")
ELEMENT, COMPONENT, STATION = Text("element", "要素"), Text("component", "成分"), Text("station", "位置")
