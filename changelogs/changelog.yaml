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
