---
release_summary: >-
  A plan for a whole SVM can be reviewed and then applied by its id, a key that has leaked can be ended, a failed write loses
  nothing, and an event export notices a gap. Playbooks and stored files of earlier releases work as before.
major_changes:
  - The filter ``from_aws_policy`` turns a policy in AWS's form into statements.
minor_changes:
  - ontap_s3_bucket - takes ``is_nas_path_mutable`` and ``is_consistent_etag``, and ontap_s3_server takes ``default_unix_user``
    and ``default_win_user``.
  - ontap_s3_bucket - knows more of NetApp's documented rules under check mode, and warns when a lifecycle rule comes to delete
    more. It drops an action of a rule with one write.
  - A message suggests only a name that is close, and no other action or numbered user.
bugfixes:
  - What a failed write has removed of a policy, CORS rules, a lifecycle rule or a group's lists is put back, or else returned as
    ``previous``. A setting that the server does not keep no longer holds up the other writes.
  - ontap_s3_bucket - leaving out ``max_age_seconds`` of a CORS rule is a change, and so is the order of rules that share an origin.
  - A conflict after which nothing has moved is tried only once more.
  - ontap_s3_access_info - ``declared`` carries the options of NAS buckets, and warns about what it cannot carry.
