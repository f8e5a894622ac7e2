# Copyright (c) storageops.netapp contributors
# GNU General Public License v3.0+ (see COPYING or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations


class ModuleDocFragment:
    DOCUMENTATION = r"""
options: {}
attributes:
  check_mode:
    description: Can predict its changes without making them.
    support: full
    details: Sends only GET requests, and touches no file.
  diff_mode:
    description: Can show what it changes.
    support: full
    details: A diff never holds a secret.
"""

    INFO = r"""
options: {}
attributes:
  check_mode:
    description: Can predict its changes without making them.
    support: full
    details: Changes nothing in any mode.
  diff_mode:
    description: Can show what it changes.
    support: N/A
    details: Changes nothing in any mode.
"""
