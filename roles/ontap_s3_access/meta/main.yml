---
galaxy_info:
  author: storageops.netapp contributors
  description: Declare who may do what on an SVM's S3 server
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
  standalone: false
dependencies: []
