---
- name: Remove the events of another bundle's window  # noqa: no-handler
  ansible.builtin.file:
    path: "{{ _astra_support_case_bundle.dest | dirname }}/events.jsonl"
    state: absent
  when: _astra_support_case_bundle is changed

- name: Export the events of the bundle's window
  storageops.netapp.astra_event_export:
    dest: "{{ _astra_support_case_bundle.dest | dirname }}/events.jsonl"
    since: "{{ _astra_support_case_bundle.asup.data_window_start }}"
    until: "{{ _astra_support_case_bundle.asup.data_window_end }}"
  register: _astra_support_case_export

- name: Write the report
  when: not (ansible_check_mode and _astra_support_case_export is changed)
  block:
    - name: Read the events back
      ansible.builtin.slurp:
        src: "{{ _astra_support_case_export.dest }}"
      register: _astra_support_case_events
      no_log: true  # Megabytes of base64.

    - name: Write report.html
      ansible.builtin.template:
        src: report.html.j2
        dest: "{{ _astra_support_case_bundle.dest | dirname }}/report.html"
        mode: "0600"
      diff: false
