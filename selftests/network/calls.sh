# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Dialogues from the host "client", and what became of them.

# shellcheck source=selftests/network/hosts.sh
. selftests/network/hosts.sh

CALLEE=pc=2,ssn=200
ssn=200

# start_calls OPTION... PEER. Each caller has a subsystem of its own, since a late
# message for the one before draws an SSP, and its Begins could overtake the SSA.
start_calls() {
	calls=$scratch/calls.log
	spawn client network-test-caller "${@:1:$#-1}" ssn=$((++ssn)) "${!#}" >"$calls"
	caller=$!
}

count() { grep -c "^$1" "$calls" || true; }
has() { [ "$(count "$2")" -ge "$1" ]; }
await_more_answers() { await has $(($(count answered) + $1)) answered; }

# Every dialogue that began has ended, and only once.
await_calls() {
	local total

	await has 1 total
	wait "$caller"
	total=$(sed -n 's/^total //p' "$calls")
	awk '/^(answered|failed)/ { print $2 }' "$calls" | sort -n | cmp - <(seq "$total")
}

stop_calls() {
	kill -TERM "$caller"
	await_calls
}

# all_answered COUNT [PEER]
all_answered() {
	start_calls -n "$1" "${2:-$CALLEE}"
	await_calls
	same "$(count answered)" "$1"
}

exceeds() { [ "$(counter "${@:2}")" -gt "$1" ]; }
