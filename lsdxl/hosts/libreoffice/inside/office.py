"""LibreOffice's services, and what was settled when the extension was built."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

import uno
from com.sun.star.beans import PropertyValue

from . import link, words


def service(name: str, *args: Any) -> Any:
    context = uno.getComponentContext()
    return context.ServiceManager.createInstanceWithArgumentsAndContext(f"com.sun.star.{name}", args, context)


def properties(**values: Any) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def _language() -> str:
    """That of LibreOffice's own menus."""
    settings = service("configuration.ConfigurationProvider").createInstanceWithArguments(
        "com.sun.star.configuration.ConfigurationAccess", properties(nodepath="/org.openoffice.Setup/L10N")
    )
    return "ja" if (os.environ.get(words.OVERRIDE) or settings.ooLocale or "").lower().startswith("ja") else "en"


words.language = _language()
SETTINGS: dict[str, Any] = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
ENVIRONMENT = {**link.clean_environment(str(Path(uno.__file__).parent)), words.OVERRIDE: words.language}
"""For lsdxl's own Python."""
