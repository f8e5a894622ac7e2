---
major_changes:
  - ontap_s3_access - returns ``summary``, ``gained``, ``lost`` and ``plan_id``, and takes ``expect_plan`` and
    ``declared_for``. The role prints the summary.
  - The AWX set-up adds a workflow that checks a plan, waits for an approval, and applies only that plan. Templates of
    release 1.1.0 have to be made again for it, as docs/awx.md describes.
minor_changes:
  - Every role warns about a variable with its prefix that it does not know, names its own variables in failures, and ends
    with its outcome, which it hands on with ``set_stats``.
  - The playbooks take the SVM from the inventory's ``ontap_svm``, run on the hosts of a limit, and fail if no host matches.
  - ontap_s3_audit - writes ``grants.csv``, and knows the finding ``unknown_bucket``. Its page names the cluster and groups.
  - In a ``diff``, each statement is one line of text, and a bucket's size has a unit. The records in results are as before.
  - Saving many new keys costs time and writes in proportion to their number.
bugfixes:
  - ontap_s3_access - no longer takes access away for a moment where patterns overlap or a kind cannot be read, and plans
    large changes quickly.
  - Deleting ``root``, and writing a group with a member that has no key or does not exist, fail before the first write.
  - ontap_s3_access_info - a resource such as ``*.csv`` is a grant on each bucket that it can match, and a directory's user is
    not reported as without access where a directory's group has some.
  - ontap_s3_audit - ``access.yml`` keeps every character of a comment, and applies although it names what no longer exists.
  - Hosts of one play that have the same folder for an audit or a support case each get one of their own inside it.
  - The AWX set-up keeps an admin's edits, works for a second organization, and lets the rulebook launch a support case. A job
    fails if its lasting folder is not mounted.
