# SPDX-License-Identifier: GPL-2.0
# The tools and libtcap. What runs on the host runs under the sanitizers.

TOOLS_TESTS := $(addprefix $(B)/bin/,tools-test-unit tools-test-socket tools-test-ranges \
	tcapctl-sanitized)
TESTS += $(TOOLS_TESTS)
TEST_PACKAGES += jq python3 tcpdump tshark

include selftests/lib/rules.mk
$(eval $(call test_objects,$(call sanitized,selftests/tools/unit.c) \
	$(call objects,selftests/tools/ranges.c selftests/tools/socket.c)))

$(B)/bin/tools-test-unit: LDLIBS += $(CHECK_LIBS)
$(B)/bin/tools-test-unit: $(call sanitized,selftests/tools/unit.c selftests/lib/check.c \
		tools/tcapctl/send/histogram.c $(LIBTCAP_SOURCES) $(COMMON_SOURCES))
	$(call step,LD)
	$(Q)$(LINK) $(SANITIZE)

CONTROL_TESTS := $(addprefix $(B)/bin/tools-test-,ranges socket)
$(CONTROL_TESTS): LDLIBS += $(CHECK_LIBS) $(CONTROL_LIBS)
$(CONTROL_TESTS): $(B)/bin/tools-test-%: $(call objects,selftests/tools/%.c selftests/lib/check.c \
		selftests/lib/text.c selftests/lib/wait.c) $(CONTROL_ARCHIVES)
	$(call step,LD)
	$(Q)$(LINK)

$(B)/bin/tcapctl-sanitized: LDLIBS += $(TCAPCTL_LIBS)
$(B)/bin/tcapctl-sanitized: $(call sanitized,$(TCAPCTL_SOURCES) $(CONTROL_SOURCES) \
		$(LIBTCAP_SOURCES) $(COMMON_SOURCES)) $(CONFORM_ARCHIVES)
	$(call step,LD)
	$(Q)$(LINK) $(SANITIZE)
