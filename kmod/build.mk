# SPDX-License-Identifier: GPL-2.0
# The module, for the host's kernel or for a guest's.

# The codec also compiles in user space.
CODEC_SOURCES := $(wildcard kmod/codec/*.c)

MODULE_PACKAGES := gcc gcc-12 libelf1 kmod xz-utils
DEBUG_KERNEL_PACKAGES := bc bison flex libc6-dev libelf-dev libssl-dev
KDIR ?= $(wildcard /lib/modules/$(shell uname -r)/build)

# $(call kbuild,DIR,KERNEL_TREE,ARGUMENTS). Kbuild writes beside the sources,
# so it gets a tree of links to them.
kbuild = mkdir -p $(1) && find $(1) -xtype l -delete && \
	cp -rsf $(addprefix "$(CURDIR)"/,Kbuild kmod uapi) $(1)/ && \
	$(MAKE) -C $(2) M="$(abspath $(1))" CONFIG_DEBUG_INFO_BTF_MODULES= $(3) modules

.PHONY: $(B)/tcap.ko module-6.1 module-6.12 module-debug
module-6.1 module-6.12 module-debug: module-%:
	@$(NEED) $(MODULE_PACKAGES) $(if $(filter debug,$*),$(DEBUG_KERNEL_PACKAGES))
	+$(Q)kernel=$$(tools/vm/kernel $*) && $(call kbuild,$(B)/$@,"$$kernel/build")

# Without the running kernel's headers, the guest's kernel is the default.
ifeq ($(KDIR),)
$(B)/tcap.ko: module-6.1
	$(Q)cp $(B)/module-6.1/tcap.ko $@
else
$(B)/tcap.ko:
	+$(Q)$(call kbuild,$(B)/module,"$(KDIR)")
	$(Q)cp $(B)/module/tcap.ko $@
endif
