---
- name: Collect and download the bundle
  storageops.netapp.astra_asup:
    name: "{{ astra_support_case_name }}"
    data_window_start: "{{ astra_support_case_since }}"
    upload: "{{ astra_support_case_upload }}"
    dest: "{{ astra_support_case_dest | storageops.netapp.in_base_dir }}/"
  register: _astra_support_case_bundle
  # A blocked upload is when the folder is needed most, so that failure waits until the folder is complete.
  failed_when: _astra_support_case_bundle.msg is defined and _astra_support_case_bundle.checksum is not defined

- name: Add the events and the report
  ansible.builtin.import_tasks: report.yml
  # In check mode there is nothing to report on until the bundle has been downloaded.
  when: _astra_support_case_bundle.checksum is defined

- name: Report a failed upload
  ansible.builtin.fail:
    msg: "{{ _astra_support_case_bundle.msg }} The folder {{ _astra_support_case_folder }} is complete."
  when: _astra_support_case_bundle.msg is defined
