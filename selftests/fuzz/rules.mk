# SPDX-License-Identifier: GPL-2.0
# Any build.mk adds a libFuzzer target with:
#
#   include selftests/fuzz/rules.mk
#   $(eval $(call fuzzer,NAME,SOURCES,LINKER_FLAGS,SEED_FILES_OR_DIRECTORIES))
#
# One of SOURCES defines fuzz_one(); see "fuzz/fuzz.h".
ifndef FUZZ_CC
include selftests/lib/rules.mk

FUZZ_CC := clang
FUZZ_FLAGS := -O1 -g $(SANITIZE)
TEST_PACKAGES += clang libclang-rt-dev

fuzzed = $(patsubst %.c,$(B)/fuzz/obj/%.o,$(1))

$(B)/fuzz/obj/%.o: %.c | build-packages test-packages
	$(call step,CC)
	$(Q)$(FUZZ_CC) $(USER_FLAGS) $(TEST_FLAGS) $(WARNINGS) $(FUZZ_FLAGS) \
		-fsanitize=fuzzer-no-link $(FUZZ_COVERAGE) -MMD -MP -c -o $@ $<

define fuzzer
FUZZERS += $(1)
TESTS += $(B)/fuzz/$(1)/fuzzer
$(B)/fuzz/$(1)/fuzzer: $(call fuzzed,$(2)) $(4)
	$$(call step,LD)
	$$(Q)rm -rf $$(@D)/seeds && mkdir $$(@D)/seeds $(if $(4),&& cp -r $(4) $$(@D)/seeds/)
	$$(Q)$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer -o $$@ $$(filter %.o,$$^) $(subst $$,$$$$,$(3))
endef

-include $(shell find $(B)/fuzz/obj -name '*.d' 2>/dev/null)
endif
