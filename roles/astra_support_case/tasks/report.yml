---
- name: See what the folder holds
  ansible.builtin.find:
    paths: ["{{ _astra_support_case_folder }}"]
    patterns: [events.jsonl, report.html, "events-{{ _astra_support_case_id }}.jsonl"]
    file_type: any
  register: _astra_support_case_files

- name: See whether report.html is about this bundle
  ansible.builtin.find:
    paths: ["{{ _astra_support_case_folder }}"]
    patterns: [report.html]
    contains: ".*<code>{{ _astra_support_case_id }}[.]tgz</code>"
  register: _astra_support_case_own

- name: Export the events of the bundle's window
  storageops.netapp.astra_event_export:
    dest: "{{ _astra_support_case_folder }}/events{{ _astra_support_case_suffix }}.jsonl"
    since: "{{ _astra_support_case_bundle.asup.data_window_start }}"
    until: "{{ _astra_support_case_bundle.asup.data_window_end }}"
  register: _astra_support_case_export

- name: See whether the export exists, which under check mode it may not
  ansible.builtin.stat:
    path: "{{ _astra_support_case_export.dest }}"
    get_checksum: false
  register: _astra_support_case_exported

- name: Write the report
  when: _astra_support_case_exported.stat.exists
  block:
    - name: Read the events back
      ansible.builtin.slurp:
        src: "{{ _astra_support_case_export.dest }}"
      register: _astra_support_case_events
      no_log: true  # Megabytes of base64.

    - name: Write report.html
      ansible.builtin.template:
        src: report.html.j2
        dest: "{{ _astra_support_case_folder }}/report{{ _astra_support_case_suffix }}.html"
        mode: "0600"
      diff: false
