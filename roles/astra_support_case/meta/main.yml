---
galaxy_info:
  author: storageops.netapp contributors
  description: Gather a bundle, its events and a report for a support case
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
  standalone: false
dependencies: []
