# SPDX-License-Identifier: GPL-2.0
# The conformance runner, which tcapctl links.

TCAP_DRIVER_SOURCES := $(wildcard tools/conform/tcap/*.c)
CONFORM_SOURCES := $(filter-out $(TCAP_DRIVER_SOURCES), \
	$(wildcard tools/conform/*.c tools/conform/*/*.c))
CONFORM_ARCHIVES += $(B)/lib/libconform.a
CONFORM_LIBS += $(call pkg_libs,libpcap json-c)
BUILD_PACKAGES += libjson-c-dev libpcap-dev
TOOLS += $(B)/lib/libconform.a $(B)/share/tcap/conform

$(B)/lib/libconform.a: $(call objects,$(CONFORM_SOURCES)) $(B)/obj/tcap-driver.o \
		| $(B)/share/tcap/conform
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) qcs $@ $^

# tcapctl also links the module's codec. Sealing the tester's off keeps the
# linker from taking one for the other.
OBJCOPY ?= objcopy
$(B)/obj/tcap-driver.o: $(call objects,$(TCAP_DRIVER_SOURCES))
	$(call step,LD)
	$(Q)$(CC) -r -nostdlib -o $@ $^
	$(Q)$(OBJCOPY) --keep-global-symbol=tcap_driver $@

# The suites are found from the program's path, here as when installed.
$(B)/share/tcap/conform:
	$(call step,LN)
	$(Q)ln -sfnr tools/conform/suites $@
