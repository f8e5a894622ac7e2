from __future__ import annotations

from ..modules.astra_certificate_info import MODULE
from ..plugin_utils._controller import ControllerAction


class ActionModule(ControllerAction):
    module = MODULE
