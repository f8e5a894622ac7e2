---
argument_specs:
  main:
    short_description: Bring an Astra Control account to a declared state
    version_added: 1.0.0
    author: storageops.netapp contributors (!UNKNOWN)
    description:
      - Applies certificates, credentials, buckets, settings and the subscription, and removes in the reverse order.
      - The login comes from the environment or from C(module_defaults).
    options:
      astra_config_certificates:
        description: The certificates, each with the options of M(storageops.netapp.astra_certificate).
        type: list
        elements: dict
        default: []
        version_added: 1.1.0
      astra_config_credentials:
        description: The credentials, each with the options of M(storageops.netapp.astra_credential).
        type: list
        elements: dict
        default: []
      astra_config_buckets:
        description: The buckets, each with the options of M(storageops.netapp.astra_bucket).
        type: list
        elements: dict
        default: []
        version_added: 1.1.0
      astra_config_settings:
        description:
          - The settings, each with the options of M(storageops.netapp.astra_setting).
          - In a config, C(credential) and C(credentialId) take a credential's name or id.
        type: list
        elements: dict
        default: []
      astra_config_subscription:
        description: The options of M(storageops.netapp.astra_subscription). Left alone if empty.
        type: dict
        default: {}
