# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# selftests/*/tests say what runs where, one line for each command: places, a
# colon, the command. Commands start in the top directory and print KTAP.
#
#   host         without the module
#   6.1, 6.12    in a guest with that kernel of Debian's
#   debug        in the debug kernel's guest
#   debug-quick  the share of that which CI has time for
#   here         on a machine that has the module loaded
#   tree         in a guest with the user's kernel, beside the lines of "here"
#   guest        stands for all but host and debug-quick

# commands PLACE
commands() {
	local pattern=${1//./\\.}

	[[ $1 == host || $1 == debug-quick ]] || pattern+='|guest'
	[ "$1" != tree ] || pattern+='|here'
	grep -hE "^([^#:]* )?($pattern)( [^:]*)?:" selftests/*/tests | sed 's/^[^:]*: *//'
}
