# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Shared by the scripts that prepare and run the guest.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# Kernels are large and slow to build, so they outlive the checkout.
CACHE=${TCAP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/af_tcap}
export TOP CACHE
PATH=$PATH:/usr/sbin:/sbin

say() { echo "$*" >&2; }
die() { say "${0##*/}: $*"; exit 1; }

as_root() {
	if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# with_progress LABEL CMD...: shows that a long step is alive. The ticker ends
# when its pipe closes, so nothing has to kill it.
with_progress() {
	local label=$1 pipe status
	shift
	exec {pipe}> >(
		SECONDS=0
		while read -rt "${TCAP_PROGRESS:-20}"; [ $? -gt 128 ]; do
			echo "$label: $SECONDS s so far"
		done >&2
	)
	"$@" {pipe}>&-
	status=$?
	exec {pipe}>&-
	return $status
}

# apt_retry CMD...: stale or missing package lists are the usual failure.
apt_retry() {
	"$@" && return
	as_root apt-get update -qq >&2 && "$@"
}

# cached DIR CMD...: runs CMD with a scratch directory as its last argument
# and renames that to DIR, so an interrupted run leaves no half-made entry.
cached() {
	local dir=$1
	shift
	[ -d "$dir" ] && return
	mkdir -p "${dir%/*}"
	(
		flock 9
		[ -d "$dir" ] && exit
		rm -rf "$dir.new"
		mkdir "$dir.new"
		with_progress "Preparing ${dir##*/}" "$@" "$dir.new" >&2
		mv "$dir.new" "$dir"
	) 9>"$dir.lock"
}

# download DIR [APT_OPTION...] PACKAGE...
download() {
	mkdir -p "$1"
	(cd "$1" && apt_retry apt-get -qq -o APT::Sandbox::User="$(id -un)" download "${@:2}")
}

# The versioned package names change with every point release.
# dependencies PACKAGE PATTERN [APT_OPTION...]
dependencies() {
	apt-cache "${@:3}" depends "$1" 2>/dev/null |
		sed -n "s/^ *Depends: \\($2.*\\)/\\1/p" | grep .
}

# unpack DIR PACKAGE...: Debian packages without installing them.
unpack() {
	local dir=$1 deb
	shift
	say "Unpacking into the cache, not installing: $*"
	download "$dir/debs" "$@"
	for deb in "$dir"/debs/*.deb; do
		dpkg-deb -x "$deb" "$dir"
	done
	rm -r "$dir/debs"
}

# unpack_source DIR [MEMBER...]: Linux 6.1's source tree, or a part of it.
unpack_source() {
	local dir=$1
	shift
	unpack "$dir/package" linux-source-6.1
	tar -C "$dir" --strip-components=1 \
		-xf "$dir/package/usr/src/linux-source-6.1.tar.xz" \
		"${@/#/linux-source-6.1/}"
	rm -r "$dir/package"
}
