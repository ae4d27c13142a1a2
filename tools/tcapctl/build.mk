# SPDX-License-Identifier: GPL-2.0

# objects/ has the module's objects and the verbs on them. The commands are grouped
# by job: config/, watch/, send/, decode/ and judge/.

# What objects/control.h needs; the other sources are the program's alone.
CONTROL_SOURCES := $(wildcard tools/tcapctl/objects/*.c) \
	$(addprefix tools/tcapctl/,config/config.c failure.c session.c watch/stats.c) kmod/screen/prefixes.c \
	kmod/codec/sccp_addr.c $(MAP_SOURCES)
TCAPCTL_SOURCES := $(filter-out $(CONTROL_SOURCES),\
	$(wildcard tools/tcapctl/*.c tools/tcapctl/*/*.c) $(SCREEN_SOURCES) $(CODEC_SOURCES))
CONTROL_ARCHIVES := $(addprefix $(B)/lib/,libcontrol.a libtcap.a libcommon.a)
CONTROL_LIBS = $(call pkg_libs,libnl-genl-3.0 json-c)

LIBRARIES += libnl-genl-3.0
BUILD_PACKAGES += libjson-c-dev libnl-genl-3-dev libpcap-dev zlib1g-dev
TOOLS += $(B)/bin/tcapctl

$(B)/lib/libcontrol.a: $(call objects,$(CONTROL_SOURCES))
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

TCAPCTL_LIBS = $(CONFORM_LIBS) $(CONTROL_LIBS) $(call pkg_libs,libpcap zlib) -pthread
$(B)/bin/tcapctl: LDLIBS += $(TCAPCTL_LIBS)
$(B)/bin/tcapctl: $(call objects,$(TCAPCTL_SOURCES)) $(CONFORM_ARCHIVES) $(CONTROL_ARCHIVES)
	$(call step,LD)
	$(Q)$(LINK)
