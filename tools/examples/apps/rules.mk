# SPDX-License-Identifier: MIT
# The sample applications, as $(B)/bin/example-NAME.

EXAMPLES := $(patsubst tools/examples/apps/%.c,$(B)/bin/example-%,\
	$(wildcard tools/examples/apps/*.c))
TOOLS += $(EXAMPLES)

$(EXAMPLES): $(B)/bin/example-%: $(B)/obj/tools/examples/apps/%.o $(B)/lib/libtcap.a
	$(call step,LD)
	$(Q)$(LINK)
