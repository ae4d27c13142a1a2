# SPDX-License-Identifier: GPL-2.0
# A signalling connection in the role $1: x is in state 8 and, in transit, y in state 10.
include cisc-proceeding $1
end: user do answer 1
transit: y send connect
transit: y expect connect-ack
x expect connect
