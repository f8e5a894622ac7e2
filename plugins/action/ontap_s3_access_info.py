from __future__ import annotations

from ..modules.ontap_s3_access_info import MODULE
from ..plugin_utils._controller import ControllerAction


class ActionModule(ControllerAction):
    module = MODULE
