# SPDX-License-Identifier: GPL-2.0
# A transit call: x is in state 7, y in state 4.
include call-proceeding
y send alerting
x expect alerting
