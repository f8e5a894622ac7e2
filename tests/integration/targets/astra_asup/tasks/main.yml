---
- name: Collect a support bundle
  when: lab_astra | length > 0 and 'bundle' in lab_allow
  module_defaults:
    group/storageops.netapp.astra: "{{ lab_astra }}"
  block:
    - name: Make a scratch folder
      ansible.builtin.tempfile:
        state: directory
      register: lab_folder

    - name: Collect and download a bundle
      storageops.netapp.astra_asup: &bundle
        name: "{{ lab_scratch }}"
        data_window_start: 1h
        upload: false
        dest: "{{ lab_folder.path }}/bundle.tgz"
      register: lab_first
      failed_when: lab_first is failed or lab_first is not changed

    - name: Find nothing left to do for the bundle
      storageops.netapp.astra_asup: *bundle
      register: lab_again
      failed_when: lab_again is failed or lab_again is changed
  always:
    - name: Remove the scratch folder
      ansible.builtin.file:
        path: "{{ lab_folder.path }}"
        state: absent
      when: lab_folder.path is defined
