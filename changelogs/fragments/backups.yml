---
minor_changes:
  - astra_credential - ``credentials_file`` and ``profile`` take an S3 key from a credentials file.
  - astra_event_export, astra_events - ``bookmark`` keeps the place across log rotation and restarts.
  - astra_asup_info - the options ``limit`` and ``fields``.
  - ontap_s3_user_info - ``credentials_file`` shows which keys are saved.
  - astra_config role - the variables ``astra_config_certificates`` and ``astra_config_buckets``.
  - s3_key_rotation role - ``s3_key_rotation_astra_bucket`` rotates with a new credential, as NetApp does.
bugfixes:
  - The roles follow the ``check_mode`` keyword as well as ``--check``.
  - s3_key_rotation role - it stops before touching a key if no bucket uses the credential that it was given.
  - astra_support_case role - it never deletes or replaces the events of another case, or its own saved ones.
