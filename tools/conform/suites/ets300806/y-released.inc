# SPDX-License-Identifier: GPL-2.0
# The signalling connection on y has gone, and the news has travelled back with cause $1.
x expect release cause=$1
x send release-complete
y state 0
