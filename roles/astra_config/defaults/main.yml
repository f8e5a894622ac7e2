---
astra_config_credentials: []
astra_config_settings: []
astra_config_subscription: {}
