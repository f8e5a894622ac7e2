#!/usr/bin/python
# Copyright (c) storageops.netapp contributors
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

DOCUMENTATION = r"""
module: ontap_s3_policy_info
short_description: List ONTAP S3 policies
version_added: 1.0.0
author: storageops.netapp contributors (!UNKNOWN)
description:
  - Lists the S3 policies of an SVM. Needs ONTAP 9.8.
extends_documentation_fragment:
  - storageops.netapp.ontap
  - storageops.netapp.attributes.info
options:
  name:
    description: Only the policy of exactly this name.
    type: str
"""

EXAMPLES = r"""
- name: Read one policy
  storageops.netapp.ontap_s3_policy_info:
    svm: svm1
    name: ReadOnlyAccess
  register: found
"""

RETURN = r"""
policies:
  description: The policies, each like RV(storageops.netapp.ontap_s3_policy#module:policy).
  returned: success
  type: list
  elements: dict
status:
  description: The HTTP status.
  returned: when the server refused a request
  type: int
code:
  description: ONTAP's error code.
  returned: when ONTAP refused a request
  type: str
"""

from ..module_utils._json import Record
from ..module_utils._module import Module
from ..module_utils._ontap import access, client, policy
from ..module_utils._task import Task


def run(task: Task) -> Record:
    return {"policies": access.look_up(client.connect(task), policy.find, task.params["name"])}


MODULE = Module({**client.OPTIONS, "name": {"type": "str"}}, run)

if __name__ == "__main__":
    MODULE.main()
