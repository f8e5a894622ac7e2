from __future__ import annotations

from ..modules.astra_event_export import MODULE
from ..plugin_utils._controller import ControllerAction


class ActionModule(ControllerAction):
    module = MODULE
