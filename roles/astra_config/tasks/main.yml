---
- name: Create and update credentials
  ansible.builtin.import_tasks: credentials.yml
  vars:
    _astra_config_state: present

- name: Look up the ids of credentials
  storageops.netapp.astra_credential_info:
  register: _astra_config_found
  when: astra_config_settings | length > 0

- name: Apply settings
  storageops.netapp.astra_setting:
    name: "{{ _astra_config_setting.name }}"
    config: >-
      {{ _astra_config_setting.config | default({}, true)
         | storageops.netapp.astra_credential_ids(_astra_config_found.credentials, _astra_config_planned) }}
    labels: "{{ _astra_config_setting.labels | default(omit) }}"
    wait: "{{ _astra_config_setting.wait | default(omit) }}"
    wait_timeout: "{{ _astra_config_setting.wait_timeout | default(omit) }}"
    force: "{{ _astra_config_setting.force | default(omit) }}"
  vars:
    _astra_config_planned: >-
      {{ astra_config_credentials | map(attribute='name', default='') | list if ansible_check_mode else [] }}
  loop: "{{ astra_config_settings }}"
  loop_control:
    loop_var: _astra_config_setting
    label: "{{ _astra_config_setting.name }}"

- name: Apply the subscription
  storageops.netapp.astra_subscription:
    state: "{{ astra_config_subscription.state | default(omit) }}"
    id: "{{ astra_config_subscription.id | default(omit) }}"
    terms: "{{ astra_config_subscription.terms | default(omit) }}"
    marketplace: "{{ astra_config_subscription.marketplace | default(omit) }}"
    onboard_status: "{{ astra_config_subscription.onboard_status | default(omit) }}"
    payment_expiry: "{{ astra_config_subscription.payment_expiry | default(omit) }}"
    customer_profile_id: "{{ astra_config_subscription.customer_profile_id | default(omit) }}"
    payment_profile_id: "{{ astra_config_subscription.payment_profile_id | default(omit) }}"
    purchase_order_number: "{{ astra_config_subscription.purchase_order_number | default(omit) }}"
    license_sn: "{{ astra_config_subscription.license_sn | default(omit) }}"
    app_limit: "{{ astra_config_subscription.app_limit | default(omit) }}"
    namespace_limit: "{{ astra_config_subscription.namespace_limit | default(omit) }}"
    subscription_period: "{{ astra_config_subscription.subscription_period | default(omit) }}"
    grace_period: "{{ astra_config_subscription.grace_period | default(omit) }}"
    reminder_before_period: "{{ astra_config_subscription.reminder_before_period | default(omit) }}"
    cost_per_app_unit: "{{ astra_config_subscription.cost_per_app_unit | default(omit) }}"
    cost_per_namespace_unit: "{{ astra_config_subscription.cost_per_namespace_unit | default(omit) }}"
    labels: "{{ astra_config_subscription.labels | default(omit) }}"
    payment_first_name: "{{ astra_config_subscription.payment_first_name | default(omit) }}"
    payment_last_name: "{{ astra_config_subscription.payment_last_name | default(omit) }}"
    payment_address: "{{ astra_config_subscription.payment_address | default(omit) }}"
    rebill: "{{ astra_config_subscription.rebill | default(omit) }}"
  when: astra_config_subscription | default({}, true) | length > 0

- name: Delete credentials, now that no setting uses them
  ansible.builtin.import_tasks: credentials.yml
  vars:
    _astra_config_state: absent
