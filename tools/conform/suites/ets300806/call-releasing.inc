# SPDX-License-Identifier: GPL-2.0
# A call in the role $1: x is in state 19 and, in transit, y in state 11.
include call-active $1
x send disconnect cause=16
x expect release
transit: y expect disconnect cause=16
