---
minor_changes:
  - ontap_s3_access role - it checks one plan for the whole SVM before its first write, and has variables for buckets and
    for purging groups and policies.
bugfixes:
  - ontap_s3_access role - it can replace a group's only member, fails first for a name that does not exist, and warns
    when no variable reaches it.
