# SPDX-License-Identifier: GPL-2.0
# The conformance runner, which tcapctl links.

CONFORM_SOURCES := $(wildcard tools/conform/*.c tools/conform/*/*.c)
CONFORM_ARCHIVES += $(B)/lib/libconform.a
CONFORM_LIBS += $(call pkg_libs,libpcap json-c)
BUILD_PACKAGES += libjson-c-dev libpcap-dev
TOOLS += $(B)/lib/libconform.a $(B)/share/tcap/conform

$(B)/lib/libconform.a: $(call objects,$(CONFORM_SOURCES)) | $(B)/share/tcap/conform
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) qcs $@ $^

# The suites are found from the program's path, here as when installed.
$(B)/share/tcap/conform:
	$(call step,LN)
	$(Q)ln -sfnr tools/conform/suites $@
