# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Namespaces as hosts, set up from the sample configurations. A host is named
# after its file, and N is its number below:
#
#             +-- a: 192.0.2.N, 2001:db8::N --[bridge a]-- the other hosts
#    host ----+
#             +-- b: 198.51.100.N ------------[bridge b]-- the other hosts
#
# The bridges have a namespace of their own, and nothing leads outside.

# shellcheck source=selftests/lib/ktap.sh
. selftests/lib/ktap.sh

CONFIG=tools/examples/config
declare -A NUMBER=([client]=1 [server]=2 [node1]=11 [node2]=12 [node3]=13
		   [osmo-stp]=101 [osmo-stp-b]=102)
declare -A stp_pid
hosts=() stps=()
prefix=tcap-test-$$

# on HOST COMMAND...; spawn does so in the background, with the process in $!.
on() { nsenter --net="/run/netns/$prefix-$1" "${@:2}"; }
spawn() { nsenter --net="/run/netns/$prefix-$1" "${@:2}" & }

add_hosts() {
	local host side n

	for host in switch "$@"; do
		ip netns add "$prefix-$host"
		at_end ip netns delete "$prefix-$host"
	done
	for side in a b; do
		echo "link add dev $side up type bridge"
		for host; do
			echo "link add dev $host-$side up master $side type veth" \
			     "peer name $side netns $prefix-$host"
		done
	done | on switch ip -batch -
	for host; do
		n=${NUMBER[$host]}
		on "$host" ip -batch - <<-END
		link set dev lo up
		link set dev a up
		link set dev b up
		address add 192.0.2.$n/24 dev a
		address add 2001:db8::$n/64 dev a nodad
		address add 198.51.100.$n/24 dev b
		END
	done
}

# unplug|plug HOST a|b: at the switch, so that neither end loses its carrier.
unplug() { on switch ip link set dev "$1-$2" nomaster; }
plug() { on switch ip link set dev "$1-$2" master "$2"; }

stp_listens() { on "$1" grep -q ' 2905 ' /proc/net/sctp/eps; }

start_stp() {
	on "$1" sysctl -q -p $CONFIG/osmo-stp.sysctl
	spawn "$1" build/osmo-stp/usr/bin/osmo-stp -c "$sample/$1.cfg" 2>>"$scratch/$1.log"
	stp_pid[$1]=$!
}

kill_stp() {
	kill -KILL "${stp_pid[$1]}"
	wait "${stp_pid[$1]}" 2>/dev/null || true
}

configure() { on "$1" tcapctl apply "$sample/$1.conf"; }

all_up() {
	local host

	for host in "${hosts[@]}"; do
		on "$host" tcapctl status wait "${PATIENCE}s" >/dev/null
	done
}

explain() {
	local host

	for host in "${hosts[@]}"; do
		echo "== $host"
		on "$host" tcapctl status
		on "$host" tcapctl stats
	done
	tail -n 20 "$scratch"/*.log
}

# prepare SAMPLE: its hosts, with nothing running. deploy goes on to start them.
prepare() {
	local file host

	sample=$CONFIG/$1
	for file in "$sample"/*; do
		host=${file##*/}
		case $host in
		*.cfg) stps+=("${host%.cfg}") ;;
		*.conf) hosts+=("${host%.conf}") ;;
		esac
	done
	add_hosts "${stps[@]}" "${hosts[@]}"
	on_failure explain
}

start_stps() {
	local host

	for host in "${stps[@]}"; do
		start_stp "$host"
	done
	for host in "${stps[@]}"; do
		await stp_listens "$host"
	done
}

start_all() {
	local host

	start_stps
	for host in "${hosts[@]}"; do
		configure "$host"
	done
	all_up
}

deploy() {
	prepare "$1"
	start_all
}

# counter HOST NAME [LINK]: its sum, or one link's.
counter() {
	on "$1" tcapctl stats | awk -v name="$2" -v only="${3:-}" '
		$1 == "link" { link = $2 }
		$2 == name && (only == "" || only == link) { sum += $1 }
		END { print sum + 0 }'
}

listeners() { on "$1" tcapctl socket show listening | wc -l; }

# serve HOST COMMAND...: returns once it listens.
serve() {
	local before

	before=$(listeners "$1")
	spawn "$@"
	await prints $((before + 1)) listeners "$1"
}
