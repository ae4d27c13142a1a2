# SPDX-License-Identifier: GPL-2.0
# A call in the role $1: x is in state 11 and, in transit, y in state 19.
include call-active $1
end: user do clear 1
transit: y send disconnect cause=16
transit: y expect release
x expect disconnect cause=16
