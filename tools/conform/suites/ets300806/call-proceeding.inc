# SPDX-License-Identifier: GPL-2.0
# A transit call: x is in state 9, y in state 3.
include call-setup transit
y send call-proceeding channel=1
