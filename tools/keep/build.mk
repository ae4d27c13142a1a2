# SPDX-License-Identifier: GPL-2.0

TOOLS += $(B)/bin/tcap-keep

$(B)/bin/tcap-keep: $(call objects,tools/keep/tcap-keep.c) $(B)/lib/libtcap.a
	$(call step,LD)
	$(Q)$(LINK)
