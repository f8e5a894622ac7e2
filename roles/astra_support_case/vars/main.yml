---
_astra_support_case_folder: "{{ _astra_support_case_bundle.dest | dirname }}"
_astra_support_case_id: "{{ _astra_support_case_bundle.asup.id }}"
# Where the usual names belong to another case or export, this bundle's files carry its id.
_astra_support_case_is_shared: "{{ _astra_support_case_files.matched > 0 and _astra_support_case_own.matched == 0 }}"
_astra_support_case_suffix: "{{ '-' ~ _astra_support_case_id if _astra_support_case_is_shared | bool else '' }}"
_astra_support_case_outcome:
  summary:
    - >-
      Case {{ astra_support_case_name }} has the bundle {{ _astra_support_case_bundle.asup.id | default('(new)') }}, from
      {{ _astra_support_case_bundle.asup.data_window_start }} to {{ _astra_support_case_bundle.asup.data_window_end }}.
    - The folder for the bundle, its events and the report is {{ _astra_support_case_folder }}.
  folder: "{{ _astra_support_case_folder }}"
