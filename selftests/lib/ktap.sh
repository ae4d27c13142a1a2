# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Tests in shell. A case is a function; the first command that fails ends it.

PATIENCE=${TCAP_PATIENCE:-300}	# seconds

fail() { echo "$*" >&2; exit 1; }

# await COMMAND...: until it succeeds.
await() {
	local deadline=$((SECONDS + PATIENCE))

	until "$@"; do
		[ $SECONDS -lt $deadline ] || fail "waited in vain for: $*"
		sleep 0.1
	done
}

# same ACTUAL EXPECTED
same() {
	[ "$1" = "$2" ] || fail "$(printf 'expected:\n%s\nbut got:\n%s' "$2" "$1")"
}

# prints EXPECTED COMMAND...: true if it does; for await.
prints() { [ "$("${@:2}")" = "$1" ]; }

# refuses STATUS MESSAGE COMMAND...: it exits with STATUS and says MESSAGE.
refuses() {
	local output status=0

	output=$("${@:3}" 2>&1) || status=$?
	[[ $status = "$1" && $output = *"$2"* ]] || fail "${*:3}: status $status: $output"
}

# at_end COMMAND...: when the case is over, after its jobs have been ended.
at_end() { undo=("${*@Q}" "${undo[@]}"); }

# on_failure COMMAND...: prints what helps, while the jobs still run.
on_failure() { diagnose=("$@"); }

end_case() {
	local status=$? command pid

	set +e
	trap - ERR
	[ $status -eq 0 ] || "${diagnose[@]}"
	for pid in $(jobs -p); do
		kill -KILL "$pid"
		wait "$pid"
	done 2>/dev/null
	for command in "${undo[@]}"; do
		eval "$command"
	done
	exit $status
}

# run_cases FUNCTION...: each gets the directory $scratch. ONLY picks some by name.
run_cases() {
	local name log number=0 failed=0 status started
	local -a undo=() diagnose=(:) names=("$@")

	[ -z "${ONLY:-}" ] || read -ra names <<<"$ONLY"
	printf 'KTAP version 1\n1..%d\n' ${#names[@]}
	for name in "${names[@]}"; do
		scratch=$(mktemp -d) log=$(mktemp) started=$SECONDS
		(
			set -eE -o pipefail
			trap 'echo "${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND: status $?" >&2' ERR
			trap end_case EXIT
			"$name"
		) >"$log" 2>&1
		status=$?
		if [ $status -ne 0 ]; then
			tail -n 200 "$log" | sed 's/^/# /'
			printf 'not '
			failed=1
		fi
		echo "ok $((++number)) ${name//_/ } # $((SECONDS - started)) s"
		rm -rf "$scratch" "$log"
	done
	return $failed
}
