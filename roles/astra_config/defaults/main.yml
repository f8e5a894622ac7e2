---
astra_config_certificates: []
astra_config_credentials: []
astra_config_buckets: []
astra_config_settings: []
astra_config_subscription: {}
