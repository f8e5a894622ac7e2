---
minor_changes:
  - The connection option ``tls_server_name`` verifies a certificate whose name is not ``hostname``.
  - ontap_s3_group - ``users`` and ``policies`` also take dictionaries with ``name``.
  - ontap_s3_user, ontap_s3_user_batch - the result ``unsaved_users`` names those whose new secret is in no file.
  - astra_credential - a credential that gets a ``key_type`` gets the labels that NetApp's own client gives it.
  - astra_event_export - a CSV that a spreadsheet saved is continued in its own form, by the names in its header.
  - An empty value means that the option is left out, wherever it has no other meaning.
bugfixes:
  - A task's timeout, Ctrl-C and SIGTERM no longer lose a secret key whose reply is under way.
  - What ONTAP's error tables and Astra's documents refuse now fails while planning, and so under check mode too.
  - ONTAP's error code decides what is sent again, and a failure shows all that the server said.
  - A loop tries a refused login once.
  - ONTAP's ``api_token`` and ``cert_filepath`` can be used together.
  - The credentials file keeps its mode, ACL and attributes, never loses a valid key, and is read as botocore reads it.
  - ontap_s3_policy - statements are sent in the order declared.
  - astra_subscription - a change keeps the ``payment_expiry`` of a trial.
  - astra_events - an idle source with a ``filter`` reads only the newest events, and a cancelled one ends at once.
