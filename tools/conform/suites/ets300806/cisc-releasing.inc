# SPDX-License-Identifier: GPL-2.0
# A signalling connection in the role $1: x is in state 19, and y is idle.
include cisc-active $1
end: user do clear 1
transit: y send release cause=16
transit: y expect release-complete
x expect release cause=16
