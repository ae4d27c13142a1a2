# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the tests of the tools share.

# shellcheck source=selftests/lib/ktap.sh
. selftests/lib/ktap.sh

# has TEXT PART...: the text has each part.
has() {
	local part

	for part in "${@:2}"; do
		[[ $1 = *"$part"* ]] || fail "$(printf 'no %s in:\n%s' "$part" "$1")"
	done
}

lacks() { [[ $1 != *"$2"* ]] || fail "$(printf 'unwanted %s in:\n%s' "$2" "$1")"; }

# mentions PART COMMAND...: true if its output has the part; for await.
mentions() { [[ $("${@:2}" 2>&1) = *"$1"* ]]; }

# Starts the script again in a network namespace of its own.
isolate() {
	[ -n "${TCAP_ISOLATED:-}" ] || TCAP_ISOLATED=1 exec unshare --net "$0"
	ip link set lo up
}

# configure <FILE: applies it afresh, whatever the case before has left.
configure() {
	tcapctl apply /dev/null >/dev/null
	tcapctl apply -
}

# pair [SETTING...]: networks a and b, point codes 1 and 2, joined over loopback.
# shellcheck disable=SC2120
pair() {
	cat <<-END
	network add b point-code 2 $*
	link add to-a network b listen remote 127.0.0.1
	as add a link to-a
	route add 1 as a
	network add a point-code 1 $*
	link add to-b network a remote 127.0.0.1
	as add b link to-b
	route add 2 as b
	END
}

# The pair, with tcap-echo on b as process $echo.
bring_up() {
	pair | configure
	tcap-echo --network b &
	# shellcheck disable=SC2034
	echo=$!
	await mentions ssn=6 tcapctl socket show listening
	tcapctl status wait "${PATIENCE}s"
}
