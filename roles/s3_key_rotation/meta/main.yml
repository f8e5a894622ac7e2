---
galaxy_info:
  author: storageops.netapp contributors
  description: Rotate an ONTAP S3 key and give it to an Astra credential
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
  standalone: false
dependencies: []
