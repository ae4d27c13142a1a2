# SPDX-License-Identifier: GPL-2.0
# A call in the role $1: x is in state 9 and, in transit, y in state 1.
role $1
x send setup bearer=speech channel=1 called=role
x expect call-proceeding channel=1
transit: y expect setup bearer=speech channel=1,preferred called=role
