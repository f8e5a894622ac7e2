---
argument_specs:
  main:
    short_description: Declare who may do what on an SVM's S3 server
    version_added: 1.0.0
    author: storageops.netapp contributors (!UNKNOWN)
    description:
      - Applies policies, users and groups, in an order that works for adding and for removing.
      - The login comes from the environment or from C(module_defaults).
    options:
      ontap_s3_access_svm:
        description: The SVM's name or UUID, unless the environment or C(module_defaults) gives it.
        type: str
      ontap_s3_access_policies:
        description: The policies.
        type: list
        elements: dict
        default: []
        options:
          name:
            description: See O(storageops.netapp.ontap_s3_policy#module:name).
            type: str
            required: true
          state:
            description: See O(storageops.netapp.ontap_s3_policy#module:state).
            type: str
            choices: [present, absent]
          comment:
            description: See O(storageops.netapp.ontap_s3_policy#module:comment).
            type: str
          statements:
            description: See O(storageops.netapp.ontap_s3_policy#module:statements).
            type: list
            elements: dict
      ontap_s3_access_groups:
        description: The groups.
        type: list
        elements: dict
        default: []
        options:
          name:
            description: See O(storageops.netapp.ontap_s3_group#module:name).
            type: str
            required: true
          state:
            description: See O(storageops.netapp.ontap_s3_group#module:state).
            type: str
            choices: [present, absent]
          comment:
            description: See O(storageops.netapp.ontap_s3_group#module:comment).
            type: str
          users:
            description: See O(storageops.netapp.ontap_s3_group#module:users).
            type: list
            elements: raw
          policies:
            description: See O(storageops.netapp.ontap_s3_group#module:policies).
            type: list
            elements: raw
          append:
            description: See O(storageops.netapp.ontap_s3_group#module:append).
            type: bool
      ontap_s3_access_users:
        description: Names or dictionaries, as for O(storageops.netapp.ontap_s3_user_batch#module:users).
        type: list
        elements: raw
        default: []
      ontap_s3_access_credentials_file:
        description: The AWS credentials file for new keys. Needed whenever a key would be made.
        type: path
      ontap_s3_access_purge:
        description: Delete the users that are not listed, except C(root).
        type: bool
        default: false
      ontap_s3_access_keep:
        description: Glob patterns of users that a purge leaves alone.
        type: list
        elements: str
        default: []
