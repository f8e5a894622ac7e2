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
      astra_config_credentials:
        description: The credentials.
        type: list
        elements: dict
        default: []
        options:
          labels:
            description: See O(storageops.netapp.astra_credential#module:labels).
            type: dict
          name:
            description: See O(storageops.netapp.astra_credential#module:name).
            type: str
          id:
            description: See O(storageops.netapp.astra_credential#module:id).
            type: str
          state:
            description: See O(storageops.netapp.astra_credential#module:state).
            type: str
            choices: [present, absent]
          key_type:
            description: See O(storageops.netapp.astra_credential#module:key_type).
            type: str
          key_store:
            description: See O(storageops.netapp.astra_credential#module:key_store).
            type: dict
            no_log: true
          revision:
            description: See O(storageops.netapp.astra_credential#module:revision).
            type: raw
          credentials_file:
            description: See O(storageops.netapp.astra_credential#module:credentials_file).
            type: path
          profile:
            description: See O(storageops.netapp.astra_credential#module:profile).
            type: str
      astra_config_certificates:
        description: The certificates.
        type: list
        elements: dict
        default: []
        version_added: 1.1.0
        options:
          path:
            description: See O(storageops.netapp.astra_certificate#module:path).
            type: path
          content:
            description: See O(storageops.netapp.astra_certificate#module:content).
            type: str
          id:
            description: See O(storageops.netapp.astra_certificate#module:id).
            type: str
          state:
            description: See O(storageops.netapp.astra_certificate#module:state).
            type: str
            choices: [present, absent]
          cert_use:
            description: See O(storageops.netapp.astra_certificate#module:cert_use).
            type: str
          trusted:
            description: See O(storageops.netapp.astra_certificate#module:trusted).
            type: bool
          labels:
            description: See O(storageops.netapp.astra_certificate#module:labels).
            type: dict
      astra_config_buckets:
        description: The buckets.
        type: list
        elements: dict
        default: []
        version_added: 1.1.0
        options:
          name:
            description: See O(storageops.netapp.astra_bucket#module:name).
            type: str
          id:
            description: See O(storageops.netapp.astra_bucket#module:id).
            type: str
          state:
            description: See O(storageops.netapp.astra_bucket#module:state).
            type: str
            choices: [present, absent]
          provider:
            description: See O(storageops.netapp.astra_bucket#module:provider).
            type: str
          server_url:
            description: See O(storageops.netapp.astra_bucket#module:server_url).
            type: str
          bucket_name:
            description: See O(storageops.netapp.astra_bucket#module:bucket_name).
            type: str
          credential:
            description: See O(storageops.netapp.astra_bucket#module:credential).
            type: str
          labels:
            description: See O(storageops.netapp.astra_bucket#module:labels).
            type: dict
          wait:
            description: See O(storageops.netapp.astra_bucket#module:wait).
            type: bool
          wait_timeout:
            description: See O(storageops.netapp.astra_bucket#module:wait_timeout).
            type: raw
      astra_config_settings:
        description: The settings. In a config, C(credential) and C(credentialId) take a credential's name or id.
        type: list
        elements: dict
        default: []
        options:
          labels:
            description: See O(storageops.netapp.astra_setting#module:labels).
            type: dict
          name:
            description: See O(storageops.netapp.astra_setting#module:name).
            type: str
            required: true
          config:
            description: See O(storageops.netapp.astra_setting#module:config).
            type: dict
          wait:
            description: See O(storageops.netapp.astra_setting#module:wait).
            type: bool
          wait_timeout:
            description: See O(storageops.netapp.astra_setting#module:wait_timeout).
            type: raw
          force:
            description: See O(storageops.netapp.astra_setting#module:force).
            type: bool
      astra_config_subscription:
        description: The subscription. Left alone if empty.
        type: dict
        default: {}
        options:
          labels:
            description: See O(storageops.netapp.astra_subscription#module:labels).
            type: dict
          state:
            description: See O(storageops.netapp.astra_subscription#module:state).
            type: str
            choices: [present, cancelled, absent]
          id:
            description: See O(storageops.netapp.astra_subscription#module:id).
            type: str
          terms:
            description: See O(storageops.netapp.astra_subscription#module:terms).
            type: str
          marketplace:
            description: See O(storageops.netapp.astra_subscription#module:marketplace).
            type: str
          onboard_status:
            description: See O(storageops.netapp.astra_subscription#module:onboard_status).
            type: str
          payment_expiry:
            description: See O(storageops.netapp.astra_subscription#module:payment_expiry).
            type: raw
          customer_profile_id:
            description: See O(storageops.netapp.astra_subscription#module:customer_profile_id).
            type: str
          payment_profile_id:
            description: See O(storageops.netapp.astra_subscription#module:payment_profile_id).
            type: str
          purchase_order_number:
            description: See O(storageops.netapp.astra_subscription#module:purchase_order_number).
            type: str
          license_sn:
            description: See O(storageops.netapp.astra_subscription#module:license_sn).
            type: str
          app_limit:
            description: See O(storageops.netapp.astra_subscription#module:app_limit).
            type: int
          namespace_limit:
            description: See O(storageops.netapp.astra_subscription#module:namespace_limit).
            type: int
          subscription_period:
            description: See O(storageops.netapp.astra_subscription#module:subscription_period).
            type: int
          grace_period:
            description: See O(storageops.netapp.astra_subscription#module:grace_period).
            type: int
          reminder_before_period:
            description: See O(storageops.netapp.astra_subscription#module:reminder_before_period).
            type: int
          cost_per_app_unit:
            description: See O(storageops.netapp.astra_subscription#module:cost_per_app_unit).
            type: float
          cost_per_namespace_unit:
            description: See O(storageops.netapp.astra_subscription#module:cost_per_namespace_unit).
            type: float
          payment_first_name:
            description: See O(storageops.netapp.astra_subscription#module:payment_first_name).
            type: str
            no_log: true
          payment_last_name:
            description: See O(storageops.netapp.astra_subscription#module:payment_last_name).
            type: str
            no_log: true
          payment_address:
            description: See O(storageops.netapp.astra_subscription#module:payment_address).
            type: dict
            no_log: true
          rebill:
            description: See O(storageops.netapp.astra_subscription#module:rebill).
            type: bool
