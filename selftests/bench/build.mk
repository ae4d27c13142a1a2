# SPDX-License-Identifier: GPL-2.0

BENCH_OBJECTS := $(call objects,$(wildcard selftests/bench/*.c))
TEST_PACKAGES += libosmo-sigtran-dev libosmocore-dev libsctp-dev liburing-dev
TESTS += $(B)/bin/tcap-bench

$(BENCH_OBJECTS): | test-packages
$(B)/bin/tcap-bench: LDLIBS += $(CONTROL_LIBS) $(call pkg_libs,libosmo-sigtran libosmocore) -luring
$(B)/bin/tcap-bench: $(BENCH_OBJECTS) $(CONTROL_ARCHIVES)
	$(call step,LD)
	$(Q)$(LINK)

.PHONY: bench
bench:
	+@$(MAKE) -s -j$$(nproc) tools python $(B)/bin/tcap-bench $(B)/osmo-stp
	@HELD='$(HELD)' selftests/bench/run
