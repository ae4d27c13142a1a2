# SPDX-License-Identifier: GPL-2.0

COMMON_SOURCES := $(wildcard tools/common/*.c)
TOOLS += $(B)/lib/libcommon.a

$(B)/lib/libcommon.a: $(call objects,$(COMMON_SOURCES))
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) rcs $@ $^
