"""Every module here is a section of the report.

It has `write(subject, outputs)`, and `ORDER`, its place among the others. `FIGURES` and `TABLES`
give the caption of each that it may write, by name, and `FILES` names any other files.
"""

import pkgutil
from importlib import import_module
from types import ModuleType


def all_sections() -> list[ModuleType]:
    found = (
        import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)
    )
    return sorted(found, key=lambda section: section.ORDER)
