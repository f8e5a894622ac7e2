---
- name: Change a subscription
  when: lab_astra | length > 0 and 'subscription' in lab_allow
  module_defaults:
    group/storageops.netapp.astra: "{{ lab_astra }}"
  block:
    - name: Find the active subscriptions
      storageops.netapp.astra_subscription_info:
        filter: status eq 'active'
      register: lab_active

    - name: Put a label on each, and then find nothing left to do
      storageops.netapp.astra_subscription:
        id: "{{ item.0.id }}"
        labels: "{{ {lab_scratch: 'test'} }}"
      loop: "{{ lab_active.subscriptions | product(['first', 'again']) | list }}"
      register: lab_run
      failed_when: lab_run is failed or lab_run.changed != (item.1 == 'first')
  always:
    - name: Take the label off
      storageops.netapp.astra_subscription:
        id: "{{ item.id }}"
        labels: "{{ {lab_scratch: none} }}"
      loop: "{{ lab_active.subscriptions | default([]) }}"
