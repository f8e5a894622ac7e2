# Copyright (c) storageops.netapp contributors
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

"""The filter from_aws_policy, which is documented in the YAML file of its name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ansible.errors import AnsibleFilterError

from ..module_utils._core.data import Record
from ..module_utils._core.errors import Failure
from ..module_utils._ontap.statements import aws
from ..plugin_utils._roles import plain


def from_aws_policy(policy: object) -> list[Record]:
    try:
        return aws.statements_from(plain(policy))
    except Failure as failure:
        raise AnsibleFilterError(failure.msg) from None


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {"from_aws_policy": from_aws_policy}
