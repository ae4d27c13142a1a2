# SPDX-License-Identifier: GPL-2.0
# make fuzz [FUZZ='NAME...'] [FUZZ_SECONDS=600] [FUZZ_RUNS=N]: runs each target in turn.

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

$(eval $(call fuzzer,screen,selftests/fuzz/screen.c $(SCREEN_SOURCES) $(CHECK_SOURCES) \
	$(CODEC_SOURCES),$(CHECK_LIBS),$(CODEC_SEEDS)))

# kmod/tc compiles over tc/kernel.h, with empty files for the kernel's own headers.
EMPTY_HEADERS := $(B)/fuzz/empty
TC_SOURCES := $(wildcard kmod/tc/*.c selftests/fuzz/tc/*.c)
TEST_FLAGS += -idirafter $(EMPTY_HEADERS)

$(EMPTY_HEADERS): $(wildcard kmod/*/*.h kmod/tc/*.c)
	$(Q)sed -n 's/^#include <\(.*\)>/\1/p' $^ | sort -u | \
		xargs -I{} install -D /dev/null $@/{} && touch $@

lint $(call fuzzed,$(TC_SOURCES)): | $(EMPTY_HEADERS)
# The kernel's dialect of C, in which adding 0 to a null pointer is defined.
$(call fuzzed,$(TC_SOURCES)): FUZZ_FLAGS += -fno-strict-aliasing -fno-sanitize=pointer-overflow \
	-Wno-sign-compare -Wno-shadow -Wno-c2x-extensions -include selftests/fuzz/tc/kernel.h
# The input only picks among choices, so tracing comparisons would be wasted.
$(call fuzzed,$(TC_SOURCES)): FUZZ_COVERAGE := -fno-sanitize-coverage=trace-cmp
$(eval $(call fuzzer,tc,$(TC_SOURCES) selftests/lib/app_text.c $(wildcard tools/libtcap/*.c) \
	$(CODEC_CHECK_SOURCES) $(CHECK_SOURCES) $(CODEC_SOURCES),$(CHECK_LIBS)))

TESTS += $(B)/bin/table-test
$(B)/bin/table-test: $(call fuzzed,selftests/fuzz/table.c selftests/fuzz/tc/kernel.c \
		kmod/tc/table.c selftests/lib/check.c)
	$(call step,LD)
	$(Q)$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -o $@ $^ $(CHECK_LIBS)
$(call fuzzed,selftests/fuzz/table.c): | $(EMPTY_HEADERS) $(B)/kernel-scripts

.PHONY: fuzz
fuzz:
	+@$(MAKE) -s -j$$(nproc) $(patsubst %,$(B)/fuzz/%/fuzzer,$(or $(FUZZ),$(FUZZERS)))
	@selftests/fuzz/run $(FUZZ_SECONDS) $(or $(FUZZ),$(FUZZERS))
