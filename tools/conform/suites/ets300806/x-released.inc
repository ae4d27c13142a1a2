# SPDX-License-Identifier: GPL-2.0
# The signalling connection on x has gone, and the news has travelled on with cause $1.
end: user sees cleared call 1 cause $1
transit: y expect release cause=$1
transit: y send release-complete
x state 0
