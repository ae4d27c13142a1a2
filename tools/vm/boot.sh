# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # tools/vm/run sets the variables
#
# Starting QEMU, and knowing soon whether the guest comes up. A boot goes from
# "silent" through "kernel" (it has written a line) and "initramfs" to "running".

KVM_PATIENCE=10		# seconds to the kernel's first line

# Some hosts have a /dev/kvm that opens, and on which no guest ever runs.
has_hardware_virtualisation() {
	[ "$(uname -m)" = x86_64 ] && grep -qwE 'vmx|svm' "${TCAP_CPUINFO:-/proc/cpuinfo}"
}

kernel_has() { grep -qsx "CONFIG_$1=y" "$kernel_dir/build/.config"; }

boot_stage() {
	if [ -e "$job/started" ]; then
		echo running
	elif grep -aqs '^init: started' "$job/console"; then
		echo initramfs
	elif [ -s "$job/console" ]; then
		echo kernel
	else
		echo silent
	fi
}

# start_qemu kvm|tcg OPTION...
start_qemu() {
	local machine=(-accel "$1" -smp "$cpus,sockets=$cpus" -cpu 'max,-erms,-la57')

	[ "$1" = tcg ] || machine[-1]=max
	[ -z "$count" ] || machine=(-accel tcg -icount 'shift=0,sleep=off' -cpu 'max,-erms' -smp 1)
	: >"$job/console"
	timeout --foreground -k 5 "${timeout:-0}" qemu-system-x86_64 "${machine[@]}" "${@:2}" \
		<&0 2>"$job/qemu" &
	qemu=$!
}

# It may be stuck in the host's kernel; timeout(1) passes the signal on, then kills.
stop_qemu() {
	kill "$qemu" 2>/dev/null || true
	wait "$qemu" || true
	qemu=
}

# await_stage PATTERN SECONDS: false if the guest is silent for so long, or QEMU
# ends first. On a busy host a sound boot can take much longer in all.
await_stage() {
	local deadline size heard=-1

	until [[ $(boot_stage) =~ $1 ]]; do
		size=$(stat -c %s "$job/console")
		[ "$size" = "$heard" ] || heard=$size deadline=$((SECONDS + $2))
		if [ $SECONDS -gt $deadline ] || ! kill -0 "$qemu" 2>/dev/null; then
			[[ $(boot_stage) =~ $1 ]]
			return
		fi
		sleep 0.1
	done
}

likely_cause() {
	case $(boot_stage),$accel in
	silent,kvm)
		echo "KVM may not work on this machine; try --accel tcg" ;;
	silent,*)
		echo "QEMU failed, or the image is no x86-64 kernel with a serial console" ;;
	kernel,*)
		echo "the kernel hangs or panics before init, or needs more --memory" ;;
	*)
		echo "the host's files cannot be mounted over virtio, 9p and overlayfs" ;;
	esac
}

# boot QEMU_OPTION...: leaves QEMU's process in $qemu, or fails.
boot() {
	local patience=60 may_fall_back='' how why

	! kernel_has KASAN || patience=240
	patience=${TCAP_BOOT_TIMEOUT:-$patience}
	if [ "$accel" = auto ]; then
		accel=tcg
		! has_hardware_virtualisation || accel=kvm may_fall_back=1
	fi
	how="under emulation"
	[ "$accel" = tcg ] || how="with KVM"
	[ -z "$build" ] || say "Booting a guest $how."

	start_qemu "$accel" "$@"
	if [ "$accel" = kvm ] && ! await_stage 'kernel|initramfs|running' \
					     $((patience < KVM_PATIENCE ? patience : KVM_PATIENCE)); then
		why=$(head -n 1 "$job/qemu")
		[ -n "$may_fall_back" ] || return 1
		stop_qemu
		say "The guest shows no life with KVM${why:+ ($why)}; using emulation instead."
		accel=tcg
		start_qemu "$accel" "$@"
	fi
	await_stage running "$patience"
}
