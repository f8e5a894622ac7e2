---
- name: Change a setting
  when: lab_astra | length > 0 and 'setting' in lab_allow
  module_defaults:
    group/storageops.netapp.astra: "{{ lab_astra }}"
  block:
    - name: Put a label on the SMTP setting
      storageops.netapp.astra_setting: &setting
        name: astra.account.smtp
        labels: "{{ {lab_scratch: 'test'} }}"
      register: lab_first
      failed_when: lab_first is failed or lab_first is not changed

    - name: Find nothing left to do for the setting
      storageops.netapp.astra_setting: *setting
      register: lab_again
      failed_when: lab_again is failed or lab_again is changed
  always:
    - name: Take the label off
      storageops.netapp.astra_setting:
        name: astra.account.smtp
        labels: "{{ {lab_scratch: none} }}"
