# SPDX-License-Identifier: GPL-2.0
# A signalling connection in the role $1, in state 10.
include cisc-connecting $1
x send connect-ack
