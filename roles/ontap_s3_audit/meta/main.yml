---
galaxy_info:
  author: storageops.netapp contributors
  description: Write a report and a declaration of an SVM's S3 access
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
  standalone: false
dependencies: []
