---
- name: Ask the simulator what it holds
  ansible.builtin.uri:
    url: https://{{ lookup('ansible.builtin.env', 'ASTRA_HOSTNAME') }}/simulator/state
    ca_path: "{{ lookup('ansible.builtin.env', 'ASTRA_CA_PATH') }}"
  register: server
