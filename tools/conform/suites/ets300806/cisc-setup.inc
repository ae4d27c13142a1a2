# SPDX-License-Identifier: GPL-2.0
# A signalling connection in the role $1: x is in state 9 and, in transit, y in state 1.
role $1
x send setup bearer=cisc channel=signalling called=role
x expect call-proceeding
transit: y expect setup bearer=cisc channel=signalling called=role
