---
- name: Verify
  hosts: localhost
  gather_facts: false
  tasks:
    - name: Compare
      ansible.builtin.assert:
        that:
          - "'Key 1 of user analytics expires' in lookup('ansible.builtin.file', scratch ~ '/audit/report.html')"
          - declared.ontap_s3_access_users | map(attribute='name') | list == ['analytics']
      vars:
        declared: "{{ lookup('ansible.builtin.file', scratch ~ '/audit/access.yml') | from_yaml }}"
