---
- name: Choose the scratch name
  ansible.builtin.set_fact:
    lab_scratch: ansible-test-{{ lookup('ansible.builtin.password', '/dev/null', chars='ascii_lowercase', length=8) }}
