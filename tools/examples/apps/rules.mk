# SPDX-License-Identifier: MIT
# The sample applications, as $(B)/bin/example-NAME.

EXAMPLES := $(patsubst tools/examples/apps/%.c,$(B)/bin/example-%,\
	$(wildcard tools/examples/apps/*.c))
TOOLS += $(EXAMPLES)

$(EXAMPLES): $(B)/bin/example-%: $(B)/obj/tools/examples/apps/%.o $(B)/lib/libtcap-map.a \
		$(B)/lib/libtcap.a
	$(call step,LD)
	$(Q)$(LINK)

PYTHON_EXAMPLES := $(patsubst tools/examples/apps/%.py,$(B)/bin/example-%,\
	$(wildcard tools/examples/apps/*.py))
TOOLS += $(PYTHON_EXAMPLES)

$(PYTHON_EXAMPLES): $(B)/bin/example-%: tools/examples/apps/%.py
	$(call step,CP)
	$(Q)install $< $@
