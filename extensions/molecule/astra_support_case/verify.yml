---
- name: Verify
  hosts: localhost
  gather_facts: false
  tasks:
    - name: Ask the server
      ansible.builtin.import_tasks: ../ask_server.yml

    - name: Compare
      ansible.builtin.assert:
        that:
          - server.json.asups | map(attribute='uploadState') | list == ['completed']
          - (scratch ~ '/case/' ~ server.json.asups[0].id ~ '.tgz') is file
          - server.json.asups[0].id in lookup('ansible.builtin.file', scratch ~ '/case/report.html')
          - lookup('ansible.builtin.file', scratch ~ '/case/events.jsonl').splitlines() | length > 0
