---
ancestor: null
releases:
  1.0.0:
    changes:
      release_summary: The first release, with modules and roles for Astra Control
        24.02 and for S3 on ONTAP 9.7 to 9.19, and an event source for Event-Driven
        Ansible.
    fragments:
      - 1.0.0.yml
    modules:
      - description: Collect, upload and download an Astra Control support bundle
        name: astra_asup
        namespace: ''
      - description: List Astra Control support bundles
        name: astra_asup_info
        namespace: ''
      - description: Manage an Astra Control credential
        name: astra_credential
        namespace: ''
      - description: List Astra Control credentials
        name: astra_credential_info
        namespace: ''
      - description: Append new Astra Control events to a file
        name: astra_event_export
        namespace: ''
      - description: Read the Astra Control event log
        name: astra_event_info
        namespace: ''
      - description: Change an Astra Control setting
        name: astra_setting
        namespace: ''
      - description: List Astra Control settings
        name: astra_setting_info
        namespace: ''
      - description: Manage an Astra Control subscription
        name: astra_subscription
        namespace: ''
      - description: List Astra Control subscriptions
        name: astra_subscription_info
        namespace: ''
      - description: Manage an ONTAP S3 group
        name: ontap_s3_group
        namespace: ''
      - description: List ONTAP S3 groups
        name: ontap_s3_group_info
        namespace: ''
      - description: Manage an ONTAP S3 policy
        name: ontap_s3_policy
        namespace: ''
      - description: List ONTAP S3 policies
        name: ontap_s3_policy_info
        namespace: ''
      - description: Manage an ONTAP S3 user and its keys
        name: ontap_s3_user
        namespace: ''
      - description: Manage many ONTAP S3 users at once
        name: ontap_s3_user_batch
        namespace: ''
      - description: List ONTAP S3 users
        name: ontap_s3_user_info
        namespace: ''
    objects:
      role:
        - description: Bring an Astra Control account to a declared state
          name: astra_config
          namespace: null
        - description: Gather a bundle, its events and a report for a support case
          name: astra_support_case
          namespace: null
        - description: Declare who may do what on an SVM's S3 server
          name: ontap_s3_access
          namespace: null
        - description: Rotate an ONTAP S3 key and give it to an Astra credential
          name: s3_key_rotation
          namespace: null
    plugins:
      filter:
        - description: Replace credential names in a setting's config with their ids
          name: astra_credential_ids
          namespace: null
        - description: Summarise an event export for a report
          name: astra_event_report
          namespace: null
        - description: Decide the next step of a key rotation
          name: s3_rotation_step
          namespace: null
        - description: Read the keys in an AWS credentials file
          name: s3_saved_keys
          namespace: null
    release_date: '2026-12-20'
  1.1.0:
    changes:
      bugfixes:
        - A loop tries a refused login once.
        - A role's ``svm`` beside ``vserver`` in ``module_defaults`` no longer makes
          its tasks run as ordinary modules.
        - A task's timeout, Ctrl-C and SIGTERM no longer lose a secret key whose reply
          is under way.
        - AWX - each support case gets its own folder, the nightly rotation is created
          disabled, and the Astra credential needs no hostname. To get these, run
          ``setup.yml`` again, and disable the schedule yourself if it is not meant
          to run.
        - Arguments are validated in the same way in the controller and in an ordinary
          module. A dictionary in place of the list ``users`` is refused in both.
        - Masking no longer changes a name, id or path in a result, and its cost stays
          in proportion in a large batch.
        - ONTAP's ``api_token`` and ``cert_filepath`` can be used together.
        - ONTAP's error code decides what is sent again, and a failure shows all that
          the server said.
        - The credentials file keeps its mode, ACL and attributes, never loses a valid
          key, and is read as botocore reads it.
        - The modules run under Mitogen's strategy.
        - The roles follow the ``check_mode`` keyword as well as ``--check``.
        - What ONTAP's error tables and Astra's documents refuse now fails while planning,
          and so under check mode too.
        - astra_events - an idle source with a ``filter`` reads only the newest events,
          and a cancelled one ends at once.
        - astra_subscription - a change keeps the ``payment_expiry`` of a trial.
        - astra_support_case role - it never deletes or replaces the events of another
          case, or its own saved ones.
        - ontap_s3_access role - it can replace a group's only member, fails first
          for a name that does not exist, and warns when no variable reaches it.
        - ontap_s3_policy - statements are sent in the order declared.
        - s3_key_rotation role - it stops before touching a key if no bucket uses
          the credential that it was given.
      major_changes:
        - The modules and the event source need the Python library ``requests``. To
          upgrade, run ``pip install -r requirements.txt`` wherever they run, and
          rebuild your execution environment.
      minor_changes:
        - A SOCKS proxy in ``https_proxy`` or ``all_proxy`` works where PySocks is
          installed.
        - A task in the controller that takes over 5 seconds says what it is doing.
        - AWX gets a job template for the audit. Event-Driven Ansible gets a credential
          type, a decision environment, and a rulebook that launches a job template.
        - An empty value means that the option is left out, wherever it has no other
          meaning.
        - Each request is shown at ``-vvv``, and its JSON without secrets at ``-vvvvv``.
          An ordinary module returns the lines as ``requests``, and ``-vvv`` says
          why a task runs as one.
        - Each resource has its own diff, headed by its kind and name. So ``diff``
          is a list for ``ontap_s3_user_batch``, and for ``astra_asup`` when it both
          collects and downloads.
        - Tasks in the controller share the system's trust store and an SVM's UUID
          for the length of a run.
        - The command ``make integration`` runs integration tests against your own
          systems, and answers open questions.
        - The connection option ``tls_server_name`` verifies a certificate whose name
          is not ``hostname``.
        - astra_asup_info - the options ``limit`` and ``fields``.
        - astra_config role - the variables ``astra_config_certificates`` and ``astra_config_buckets``.
        - astra_credential - ``credentials_file`` and ``profile`` take an S3 key from
          a credentials file.
        - astra_credential - a credential that gets a ``key_type`` gets the labels
          that NetApp's own client gives it.
        - astra_event_export - a CSV that a spreadsheet saved is continued in its
          own form, by the names in its header.
        - astra_event_export, astra_events - ``bookmark`` keeps the place across log
          rotation and restarts.
        - ontap_s3_access role - it checks one plan for the whole SVM before its first
          write, and has variables for buckets and for purging groups and policies.
        - ontap_s3_group - ``users`` and ``policies`` also take dictionaries with
          ``name``.
        - ontap_s3_user, ontap_s3_user_batch - the result ``unsaved_users`` names
          those whose new secret is in no file.
        - ontap_s3_user_info - ``credentials_file`` shows which keys are saved.
        - s3_key_rotation role - ``s3_key_rotation_astra_bucket`` rotates with a new
          credential, as NetApp does.
      release_summary: Adds S3 buckets, the S3 server, one plan and an audit for a
        whole SVM, and the way from an ONTAP key to an Astra backup. Tasks show their
        requests and progress. Playbooks and files of 1.0.0 keep working, once ``requests``
        is installed.
    fragments:
      - access.yml
      - backups.yml
      - engine.yml
      - seeing.yml
      - vendor-rules.yml
    modules:
      - description: Manage a bucket that Astra Control backs up to
        name: astra_bucket
        namespace: ''
      - description: List the buckets that Astra Control backs up to
        name: astra_bucket_info
        namespace: ''
      - description: Manage a CA certificate that Astra Control trusts
        name: astra_certificate
        namespace: ''
      - description: List the CA certificates in Astra Control
        name: astra_certificate_info
        namespace: ''
      - description: Work out what is left of a key rotation
        name: astra_rotation_plan
        namespace: ''
      - description: Declare the users, groups, policies and buckets of an SVM
        name: ontap_s3_access
        namespace: ''
      - description: Show an SVM as a declaration, with its grants and findings
        name: ontap_s3_access_info
        namespace: ''
      - description: Manage an ONTAP S3 bucket
        name: ontap_s3_bucket
        namespace: ''
      - description: List ONTAP S3 buckets
        name: ontap_s3_bucket_info
        namespace: ''
      - description: Manage the S3 server of an ONTAP SVM
        name: ontap_s3_server
        namespace: ''
      - description: Show the S3 server of an ONTAP SVM
        name: ontap_s3_server_info
        namespace: ''
    objects:
      role:
        - description: Write a report and a declaration of an SVM's S3 access
          name: ontap_s3_audit
          namespace: null
    plugins:
      filter:
        - description: Give a setting's config the ids of the credentials that it
            names
          name: astra_setting_config
          namespace: null
        - description: Resolve a path that was given to one of the roles
          name: in_base_dir
          namespace: null
        - description: Write a declaration as the variables of the role ontap\_s3\_access
          name: s3_access_variables
          namespace: null
        - description: Summarise the S3 access of an SVM for a report
          name: s3_audit_report
          namespace: null
        - description: Choose the entries that are to be present, or those that are
            to be absent
          name: with_state
          namespace: null
      lookup:
        - description: Read an S3 key from an AWS credentials file
          name: s3_credentials
          namespace: null
    release_date: '2026-12-20'
  1.2.0:
    changes:
      bugfixes:
        - A conflict after which nothing has moved is tried only once more.
        - Deleting ``root``, and writing a group with a member that has no key or
          does not exist, fail before the first write.
        - Hosts of one play that have the same folder for an audit or a support case
          each get one of their own inside it.
        - The AWX set-up keeps an admin's edits, works for a second organization,
          and lets the rulebook launch a support case. A job fails if its lasting
          folder is not mounted.
        - The credential type for the Event-Driven Ansible controller no longer keeps
          an activation from starting. Replace its injectors with those of extensions/eda/credential_type.yml.
        - What a failed write has removed of a policy, CORS rules, a lifecycle rule
          or a group's lists is put back, or else returned as ``previous``. A setting
          that the server does not keep no longer holds up the other writes.
        - astra_event_export - ``since`` counts only for the first run, so a pause
          leaves no gap. The event source saves its place from the start.
        - astra_event_export and the event source - notice that Astra was restored
          from a backup, and warn about a bookmark that is empty or shared, a ``since``
          in the future, an ``after_sequence`` beyond the bookmark, and an empty condition.
        - astra_event_export - notices that its file was replaced by an older copy,
          is written under other conditions too, or was rotated during the run. The
          first run with a bookmark of 1.1.0 adds to that file, and reports a change.
        - ontap_s3_access - no longer takes access away for a moment where patterns
          overlap or a kind cannot be read, and plans large changes quickly.
        - ontap_s3_access - no longer warns that the credentials file lacks the key
          of a user that it has taken over.
        - ontap_s3_access_info - ``declared`` carries the options of NAS buckets,
          and warns about what it cannot carry, and about an entry that another SVM
          would refuse.
        - ontap_s3_access_info - a resource such as ``*.csv`` is a grant on each bucket
          that it can match, and a directory's user is not reported as without access
          where a directory's group has some.
        - ontap_s3_audit - ``access.yml`` keeps every character of a comment, and
          applies although it names what no longer exists.
        - ontap_s3_bucket - leaving out ``max_age_seconds`` of a CORS rule is a change,
          and so is the order of rules that share an origin.
        - s3_key_rotation - moves all buckets before it waits for any, delivers a
          key although its credential has lost its revision, and is quiet under check
          mode.
        - s3_key_rotation - refuses a bucket or credential that holds another user's
          key, and warns about buckets whose key it cannot know and about a credential
          that is not valid.
      major_changes:
        - The AWX set-up adds a workflow that checks a plan, waits for an approval,
          and applies only that plan. Templates of release 1.1.0 have to be made again
          for it, as docs/awx.md describes.
        - The filter ``from_aws_policy`` turns a policy in AWS's form into statements.
        - The option ``revoked_keys`` of a user, and ``s3_key_rotation_revoked_keys``,
          end a key that has leaked, whichever of a user's two keys it is.
        - ontap_s3_access - returns ``summary``, ``gained``, ``lost`` and ``plan_id``,
          and takes ``expect_plan`` and ``declared_for``. The role prints the summary.
      minor_changes:
        - A ``key_time_to_live`` below an hour warns, and so does ``regenerate_keys``
          without ``key_id`` where key 2 stays valid.
        - A message suggests only a name that is close, and no other action or numbered
          user.
        - Every role warns about a variable with its prefix that it does not know,
          names its own variables in messages, and ends with its outcome, which it
          hands on with ``set_stats``.
        - In a ``diff``, each statement is one line of text, and a bucket's size has
          a unit. The records in results are as before.
        - Saving many new keys costs time and writes in proportion to their number.
        - The playbooks take the SVM from the inventory's ``ontap_svm``, run on the
          hosts of a limit, and fail if no host matches.
        - astra_asup - warns if the bundle of that name has a shorter window than
          is asked for.
        - astra_bucket - ``stale_state`` lets a later task wait for a bucket that
          an earlier one has moved.
        - ontap_s3_audit - writes ``grants.csv``, and knows the finding ``unknown_bucket``.
          Its page names the cluster and groups.
        - ontap_s3_bucket - knows more of NetApp's documented rules under check mode,
          and warns when a lifecycle rule comes to delete more. It drops an action
          of a rule with one write.
        - ontap_s3_bucket - takes ``is_nas_path_mutable`` and ``is_consistent_etag``,
          and ontap_s3_server takes ``default_unix_user`` and ``default_win_user``.
        - ontap_s3_user_info - ``access_key`` matches in any letter case, and warns
          if it cannot be an access key.
        - s3_key_rotation - each failure says whether backups are down.
      release_summary: A plan for a whole SVM can be reviewed and then applied by
        its id, a key that has leaked can be ended, a failed write loses nothing,
        and an event export notices a gap. Playbooks and stored files of earlier releases
        work as before.
    fragments:
      - access.yml
      - buckets.yml
      - events.yml
      - keys.yml
    plugins:
      filter:
        - description: Prepare a role's outcome for set\_stats
          name: as_artifact
          namespace: null
        - description: Say what the role astra\_config changed
          name: astra_config_outcome
          namespace: null
        - description: Turn a policy in AWS's form into statements for ONTAP
          name: from_aws_policy
          namespace: null
        - description: Give each host of a play a folder of its own
          name: own_folder
          namespace: null
        - description: Say what an audit found
          name: s3_audit_outcome
          namespace: null
        - description: Write the grants of an SVM as CSV
          name: s3_grants_csv
          namespace: null
      lookup:
        - description: Choose the hosts of this collection's playbooks
          name: playbook_hosts
          namespace: null
        - description: Check the variables of one of this collection's roles
          name: role_problems
          namespace: null
    release_date: '2026-12-21'
