---
- name: Ask Astra the open questions
  when: lab_astra | length > 0
  module_defaults:
    group/storageops.netapp.astra: "{{ lab_astra }}"
  block:
    - name: Probe
      astra_probes:
        login: "{{ lab_astra }}"
        scratch: "{{ lab_scratch }}"
        allow: "{{ lab_allow }}"
      register: lab_probed

    - name: Report
      ansible.builtin.include_role: {name: setup_lab, tasks_from: report}
  always:
    - name: Remove the scratch credential
      storageops.netapp.astra_credential:
        name: "{{ lab_scratch }}"
        state: absent
