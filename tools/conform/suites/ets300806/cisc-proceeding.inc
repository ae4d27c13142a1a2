# SPDX-License-Identifier: GPL-2.0
# A signalling connection in the role $1: x is in state 9 and, in transit, y in state 3.
include cisc-setup $1
transit: y send call-proceeding
