---
changelog_filename_template: ../CHANGELOG.md
changelog_filename_version_depth: 0
changelog_nice_yaml: true
changes_file: changelog.yaml
changes_format: combined
keep_fragments: false
notesdir: fragments
output_formats: [md]
prelude_section_name: release_summary
prelude_section_title: Release Summary
title: storageops.netapp
use_fqcn: true
