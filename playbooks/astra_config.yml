---
- name: Configure Astra Control
  hosts: "{{ storageops_netapp_hosts | default('localhost') }}"
  connection: local
  gather_facts: false
  vars:
    ansible_python_interpreter: "{{ ansible_playbook_python }}"
  module_defaults:
    group/storageops.netapp.astra:
      hostname: "{{ astra_hostname | default(omit) }}"
  roles:
    - storageops.netapp.astra_config
