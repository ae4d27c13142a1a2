# SPDX-License-Identifier: GPL-2.0
#
# make [KDIR=...]  the module and the tools, into build/
# make demo        a MAP exchange between two signalling points in a guest
# make check       the tests; also check-debug, lint, fuzz, bench
# make install     also uninstall, deb
#
# Each directory under tools/ and selftests/ adds its rules in a build.mk.

VERSION := 0.1.0
B := build
NEED := tools/vm/need

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

include tools/rules.mk
include kmod/build.mk
include $(sort $(wildcard tools/*/build.mk))
include $(sort $(wildcard selftests/*/build.mk))
include selftests/build.mk

.PHONY: all tools clean
all: tools $(B)/tcap.ko
tools: $(TOOLS)

clean:
	rm -rf $(B)
