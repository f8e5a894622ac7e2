---
- name: Create and update credentials
  ansible.builtin.import_tasks: credentials.yml
  vars:
    _astra_config_state: present

- name: Look up the ids of credentials
  storageops.netapp.astra_credential_info:
  register: _astra_config_found
  when: astra_config_settings | length > 0

# Options are not passed with default(omit): before ansible-core 2.19 it turns a null into "", which clears a field.
- name: Apply settings
  storageops.netapp.astra_setting:
    name: "{{ _astra_config_setting.name }}"
    config: >-
      {{ _astra_config_setting.config | default({}, true)
         | storageops.netapp.astra_credential_ids(_astra_config_staying, _astra_config_planned) }}
    labels: "{{ omit if _astra_config_setting.get('labels') is none else _astra_config_setting.labels }}"
    wait: "{{ omit if _astra_config_setting.get('wait') is none else _astra_config_setting.wait }}"
    wait_timeout: "{{ omit if _astra_config_setting.get('wait_timeout') is none else _astra_config_setting.wait_timeout }}"
    force: "{{ omit if _astra_config_setting.get('force') is none else _astra_config_setting.force }}"
  vars:
    _astra_config_leaving: >-
      {{ astra_config_credentials | selectattr('state', 'defined') | selectattr('state', 'eq', 'absent')
         | map(attribute='name', default='') | list }}
    _astra_config_staying: "{{ _astra_config_found.credentials | rejectattr('name', 'in', _astra_config_leaving) | list }}"
    _astra_config_planned: >-
      {{ astra_config_credentials | map(attribute='name', default='') | reject('in', _astra_config_leaving) | list
         if ansible_check_mode else [] }}
  loop: "{{ astra_config_settings }}"
  loop_control:
    loop_var: _astra_config_setting
    label: "{{ _astra_config_setting.name }}"

- name: Apply the subscription
  storageops.netapp.astra_subscription:
    state: "{{ omit if _astra_config_entry.get('state') is none else _astra_config_entry.state }}"
    id: "{{ omit if _astra_config_entry.get('id') is none else _astra_config_entry.id }}"
    terms: "{{ omit if _astra_config_entry.get('terms') is none else _astra_config_entry.terms }}"
    marketplace: "{{ omit if _astra_config_entry.get('marketplace') is none else _astra_config_entry.marketplace }}"
    onboard_status: "{{ omit if _astra_config_entry.get('onboard_status') is none else _astra_config_entry.onboard_status }}"
    payment_expiry: "{{ omit if _astra_config_entry.get('payment_expiry') is none else _astra_config_entry.payment_expiry }}"
    customer_profile_id: "{{ omit if _astra_config_entry.get('customer_profile_id') is none else _astra_config_entry.customer_profile_id }}"
    payment_profile_id: "{{ omit if _astra_config_entry.get('payment_profile_id') is none else _astra_config_entry.payment_profile_id }}"
    purchase_order_number: "{{ omit if _astra_config_entry.get('purchase_order_number') is none else _astra_config_entry.purchase_order_number }}"
    license_sn: "{{ omit if _astra_config_entry.get('license_sn') is none else _astra_config_entry.license_sn }}"
    app_limit: "{{ omit if _astra_config_entry.get('app_limit') is none else _astra_config_entry.app_limit }}"
    namespace_limit: "{{ omit if _astra_config_entry.get('namespace_limit') is none else _astra_config_entry.namespace_limit }}"
    subscription_period: "{{ omit if _astra_config_entry.get('subscription_period') is none else _astra_config_entry.subscription_period }}"
    grace_period: "{{ omit if _astra_config_entry.get('grace_period') is none else _astra_config_entry.grace_period }}"
    reminder_before_period: "{{ omit if _astra_config_entry.get('reminder_before_period') is none else _astra_config_entry.reminder_before_period }}"
    cost_per_app_unit: "{{ omit if _astra_config_entry.get('cost_per_app_unit') is none else _astra_config_entry.cost_per_app_unit }}"
    cost_per_namespace_unit: "{{ omit if _astra_config_entry.get('cost_per_namespace_unit') is none else _astra_config_entry.cost_per_namespace_unit }}"
    labels: "{{ omit if _astra_config_entry.get('labels') is none else _astra_config_entry.labels }}"
    payment_first_name: "{{ omit if _astra_config_entry.get('payment_first_name') is none else _astra_config_entry.payment_first_name }}"
    payment_last_name: "{{ omit if _astra_config_entry.get('payment_last_name') is none else _astra_config_entry.payment_last_name }}"
    payment_address: "{{ omit if _astra_config_entry.get('payment_address') is none else _astra_config_entry.payment_address }}"
    rebill: "{{ omit if _astra_config_entry.get('rebill') is none else _astra_config_entry.rebill }}"
  vars:
    _astra_config_entry: "{{ astra_config_subscription }}"
  when: astra_config_subscription | default({}, true) | length > 0

- name: Delete credentials, now that no setting uses them
  ansible.builtin.import_tasks: credentials.yml
  vars:
    _astra_config_state: absent
