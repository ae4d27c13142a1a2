# SPDX-License-Identifier: GPL-2.0

TOOLS += $(B)/bin/tcap-echo $(B)/bin/lab-responder

$(B)/bin/tcap-echo: $(call objects,tools/examples/tcap-echo.c) $(B)/lib/libtcap.a
	$(call step,LD)
	$(Q)$(LINK)

$(B)/bin/lab-responder: tools/examples/lab-responder
	$(call step,CP)
	$(Q)install $< $@
