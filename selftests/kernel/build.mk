# SPDX-License-Identifier: GPL-2.0
# Each file in a directory here is a program, such as kernel-test-socket-setup.

KERNEL_TEST_MAINS := $(wildcard selftests/kernel/*/*.c)
KERNEL_TEST_MAINS_32 := $(filter-out %/corpus.c %/uring.c,$(wildcard selftests/kernel/socket/*.c))
TEST_PACKAGES += gcc-multilib liburing-dev

include selftests/lib/rules.mk
KERNEL_TEST_SOURCES := $(wildcard selftests/kernel/*.c) $(APP_SOURCES) $(PEER_SOURCES) \
	$(CHECK_SOURCES) $(wildcard tools/libtcap/*.c)

objects_32 = $(patsubst %.c,$(B)/obj/32/%.o,$(1))
$(B)/obj/32/%.o: %.c | build-packages
	$(call step,CC)
	$(Q)$(COMPILE) -m32

$(eval $(call test_objects,$(call objects,$(wildcard selftests/kernel/*.c) $(KERNEL_TEST_MAINS)) \
	$(call objects_32,$(KERNEL_TEST_SOURCES) $(KERNEL_TEST_MAINS_32))))

# $(call kernel_test,MAIN,SUFFIX,LINKER_FLAGS)
define kernel_test
program := $(B)/bin/kernel-test$(2)-$(subst /,-,$(1:selftests/kernel/%.c=%))
KERNEL_TESTS := $$(KERNEL_TESTS) $$(program)
$$(program): $(call objects$(if $(2),_$(2)),$(1) $(KERNEL_TEST_SOURCES))
	$$(call step,LD)
	$$(Q)$$(LINK) $(3) $(CHECK_LIBS) -pthread $(if $(filter %/uring.c,$(1)),-luring)
endef

$(foreach main,$(KERNEL_TEST_MAINS),$(eval $(call kernel_test,$(main))))
$(foreach main,$(KERNEL_TEST_MAINS_32),$(eval $(call kernel_test,$(main),32,-m32)))
TESTS += $(KERNEL_TESTS)

.PHONY: kernel-tests
kernel-tests: $(KERNEL_TESTS)
