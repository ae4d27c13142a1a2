# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Completion for tcapctl, which knows its own words.

_tcapctl_conform() {
	if [ $# -eq 0 ]; then
		echo list show run adapter help
	else
		"$program" conform list | cut -d ' ' -f 1
		"$program" conform help | grep -oE -- '--[a-z-]+'
	fi
}

_tcapctl() {
	local program=$1 line=${COMP_LINE:0:COMP_POINT} current='' offers words

	# Not COMP_WORDS, which cuts "pc=2" in three.
	read -ra words <<<"$line"
	if [[ $line != *[[:space:]] ]]; then
		current=${words[-1]}
		unset 'words[-1]'
	fi
	words=("${words[@]:1}")
	while [[ ${words[0]:-} == -* ]]; do
		words=("${words[@]:1}")
	done

	if [ "${words[0]:-}" = conform ]; then
		offers=$(_tcapctl_conform "${words[@]:1}" 2>/dev/null)
	else
		offers=$("$program" --complete "${words[@]}" 2>/dev/null)
	fi
	mapfile -t COMPREPLY < <(compgen -W "${offers/<files>/}" -- "$current")
	[[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null
	if [[ $offers == *'<files>' ]]; then
		compopt -o filenames 2>/dev/null
		mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$2")
	fi
}

complete -F _tcapctl tcapctl
