# SPDX-License-Identifier: GPL-2.0
# The codec in user space, under the sanitizers.

CODEC_CHECK_SOURCES := $(addprefix selftests/codec/,describe.c properties.c)
CODEC_TESTS := $(addprefix $(B)/bin/codec-test-,corpus roundtrip unit)
TESTS += $(CODEC_TESTS)

include selftests/lib/rules.mk
$(eval $(call test_objects,$(call sanitized,$(wildcard selftests/codec/*.c))))

CODEC_TEST_SOURCES := selftests/codec/vectors.c $(CODEC_CHECK_SOURCES) $(CHECK_SOURCES) \
	$(CODEC_SOURCES)
$(CODEC_TESTS): LDLIBS += $(CHECK_LIBS)
$(CODEC_TESTS): $(B)/bin/codec-test-%: $(call sanitized,selftests/codec/%.c $(CODEC_TEST_SOURCES))
	$(call step,LD)
	$(Q)$(LINK) $(SANITIZE)

# It includes the files whose static functions it calls.
CODEC_SHORTCUT_SOURCES := $(addprefix selftests/codec/,shortcuts.c describe.c vectors.c) \
	$(CHECK_SOURCES) $(filter-out %/itu.c %/itu_portion.c %/sccp.c,$(CODEC_SOURCES))
TESTS += $(B)/bin/codec-test-shortcuts
$(B)/bin/codec-test-shortcuts: LDLIBS += $(CHECK_LIBS)
$(B)/bin/codec-test-shortcuts: $(call sanitized,$(CODEC_SHORTCUT_SOURCES))
	$(call step,LD)
	$(Q)$(LINK) $(SANITIZE)
