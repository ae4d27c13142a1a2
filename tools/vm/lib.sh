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
		"$@" "$dir.new" >&2
		mv "$dir.new" "$dir"
	) 9>"$dir.lock"
}

# unpack DIR PACKAGE...: Debian packages without installing them.
unpack() {
	local dir=$1 deb
	shift
	say "Unpacking into the cache, not installing: $*"
	mkdir -p "$dir/debs"
	(cd "$dir/debs" &&
	 apt_retry apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$@")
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
