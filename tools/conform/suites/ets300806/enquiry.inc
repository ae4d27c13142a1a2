# SPDX-License-Identifier: GPL-2.0
# A reset of the data link $1 makes the PINX ask for the state.
$1 reset
$1 expect status-enquiry
