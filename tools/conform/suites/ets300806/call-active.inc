# SPDX-License-Identifier: GPL-2.0
# A call in the role $1, in state 10.
include call-setup $1
end: user do answer 1
transit: y send call-proceeding channel=1
transit: y send connect
transit: y expect connect-ack
x expect connect
x send connect-ack
