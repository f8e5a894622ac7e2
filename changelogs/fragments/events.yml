---
bugfixes:
  - astra_event_export and the event source - notice that Astra was restored from a backup, and warn about a bookmark that is
    empty or shared.
  - astra_event_export - ``since`` counts only for the first run, so a pause leaves no gap. The event source saves its place from
    the start.
  - The credential type for the Event-Driven Ansible controller no longer keeps an activation from starting. Replace its injectors
    with those of extensions/eda/credential_type.yml.
