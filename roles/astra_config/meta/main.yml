---
galaxy_info:
  author: storageops.netapp contributors
  description: Bring an Astra Control account to a declared state
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
  standalone: false
dependencies: []
