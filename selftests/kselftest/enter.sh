# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What an installed test does first. The collection has the source tree's layout.

cd "$(dirname "${BASH_SOURCE[0]}")" || exit
export PATH=$PWD/build/bin:$PATH:/usr/sbin:/sbin
[ -d /sys/module/tcap ] || modprobe tcap || { echo "not ok tcap.ko is not loaded"; exit 1; }
export PYTHONPATH=$PWD/build/python
