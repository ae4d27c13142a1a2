# SPDX-License-Identifier: GPL-2.0
# make fuzz [FUZZ='NAME...'] [FUZZ_SECONDS=600]: runs each target in turn.

include selftests/fuzz/rules.mk

FUZZ_SECONDS ?= 600
CODEC_SEEDS := $(B)/fuzz/codec-seeds

$(eval $(call test_objects,$(call sanitized,selftests/fuzz/seeds.c)))
$(B)/bin/fuzz-seeds: LDLIBS += $(CHECK_LIBS)
$(B)/bin/fuzz-seeds: $(call sanitized,selftests/fuzz/seeds.c selftests/codec/vectors.c \
		$(CHECK_SOURCES))
	$(call step,LD)
	$(Q)$(LINK) $(SANITIZE)

$(CODEC_SEEDS): $(B)/bin/fuzz-seeds
	$(Q)rm -rf $@ && mkdir -p $@ && $< $@

$(foreach name,ber rose itu ansi sccp m3ua,$(eval $(call fuzzer,$(name), \
	selftests/fuzz/$(name).c $(CODEC_CHECK_SOURCES) $(CHECK_SOURCES) $(CODEC_SOURCES), \
	$(CHECK_LIBS),$(CODEC_SEEDS))))

.PHONY: fuzz
fuzz:
	+@$(MAKE) -s -j$$(nproc) $(patsubst %,$(B)/fuzz/%/fuzzer,$(or $(FUZZ),$(FUZZERS)))
	@selftests/fuzz/run $(FUZZ_SECONDS) $(or $(FUZZ),$(FUZZERS))
