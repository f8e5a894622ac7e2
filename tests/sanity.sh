#!/bin/sh
# Runs ansible-test sanity, which needs the collection at a path that ends in ansible_collections/storageops/netapp.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
copy="$scratch/ansible_collections/storageops/netapp"
mkdir -p "$copy/tests"
cp -R galaxy.yml README.md COPYING changelogs docs extensions meta playbooks plugins roles "$copy"
cp tests/config.yml "$copy/tests"
cd "$copy"
unset ANSIBLE_COLLECTIONS_PATH
ansible-test sanity --local --python "$(python -c 'import sys; print("%d.%d" % sys.version_info[:2])')" "$@"
