# SPDX-License-Identifier: GPL-2.0
# Other machines: the module for arm64, and the codec's tests for big-endian s390x.

TEST_PACKAGES += binutils-s390x-linux-gnu libc6-dev-s390x-cross qemu-user
S390X_TESTS := $(addprefix $(B)/s390x/codec-test-,corpus roundtrip shortcuts unit)
TESTS += $(S390X_TESTS) module-6.1 module-arm64

s390x = $(patsubst %.c,$(B)/obj/s390x/%.o,$(1))
$(B)/obj/s390x/%.o $(S390X_TESTS): private CC := $(B)/gcc-s390x/usr/bin/s390x-linux-gnu-gcc-12
$(B)/obj/s390x/%.o: CPPFLAGS += $(TEST_FLAGS)
$(B)/obj/s390x/%.o: LIBRARIES :=
$(B)/obj/s390x/%.o: %.c | $(B)/gcc-s390x $(B)/kernel-scripts
	$(call step,CC)
	$(Q)$(COMPILE)

$(B)/s390x/codec-test-shortcuts: $(call s390x,$(CODEC_SHORTCUT_SOURCES))
$(filter-out %-shortcuts,$(S390X_TESTS)): $(B)/s390x/codec-test-%: \
	$(call s390x,selftests/codec/%.c $(CODEC_TEST_SOURCES))
$(S390X_TESTS):
	$(call step,LD)
	$(Q)$(LINK) -static $(CHECK_LIBS)
