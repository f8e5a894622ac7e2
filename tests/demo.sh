#!/bin/sh
# Runs the example playbook twice. `make demo` calls this with the simulator running.
set -eu
rm -rf build/demo
mkdir -p build/demo
cd build/demo
export ANSIBLE_LOCALHOST_WARNING=false ANSIBLE_INVENTORY_UNPARSED_WARNING=false

echo "=== First run ==="
ansible-playbook storageops.netapp.example --diff
echo "=== Second run: nothing is left to change ==="
ansible-playbook storageops.netapp.example --diff 2>&1 </dev/null | tee second-run.log
grep -q 'changed=0 .*failed=0' second-run.log
