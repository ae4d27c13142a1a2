# SPDX-License-Identifier: GPL-2.0
# The module, for the host's kernel or for a guest's.

# The codec also compiles in user space.
CODEC_SOURCES := $(wildcard kmod/codec/*.c)
# So does what judges a message by the rules of screening.
SCREEN_SOURCES := $(wildcard kmod/screen/*.c)

MODULE_PACKAGES := gcc gcc-12 libelf1 kmod xz-utils
DEBUG_KERNEL_PACKAGES := bc bison flex libc6-dev libelf-dev libssl-dev
KDIR ?= $(wildcard /lib/modules/$(shell uname -r)/build)

# $(call guest_module,KERNEL,ARGUMENTS): into $(B)/module-NAME; see tools/vm/kernel.
guest_module = kernel=$$(tools/vm/kernel "$(1)") && \
	tools/vm/kbuild $(B)/module-$$(tools/vm/kernel --name "$(1)") "$$kernel/build" $(2)

.PHONY: $(B)/tcap.ko module-6.1 module-6.12 module-debug module-arm64 module-guest
module-6.1 module-6.12 module-debug: module-%:
	@$(NEED) $(MODULE_PACKAGES) $(if $(filter debug,$*),$(DEBUG_KERNEL_PACKAGES))
	+$(Q)$(call guest_module,$*)

# For KERNEL, which is one of those or a built tree.
module-guest: $(addprefix module-,$(filter 6.1 6.12 debug,$(KERNEL)))
ifeq ($(filter 6.1 6.12 debug,$(KERNEL)),)
	@$(NEED) $(MODULE_PACKAGES)
	+$(Q)$(call guest_module,$(KERNEL))
endif

module-arm64: $(B)/gcc-aarch64
	@$(NEED) $(MODULE_PACKAGES) binutils-aarch64-linux-gnu
	+$(Q)$(call guest_module,arm64,ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- \
		CC="$(abspath $<)/usr/bin/aarch64-linux-gnu-gcc-12")

# Without the running kernel's headers, the guest's kernel is the default.
ifeq ($(KDIR),)
$(B)/tcap.ko: module-6.1
	$(Q)cp $(B)/module-6.1/tcap.ko $@
else
$(B)/tcap.ko:
	+$(Q)tools/vm/kbuild $(B)/module "$(KDIR)"
	$(Q)cp $(B)/module/tcap.ko $@
endif
