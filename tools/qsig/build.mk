# SPDX-License-Identifier: GPL-2.0
# Nothing else needs libosmocore, and "make QSIG=no" leaves this part out. So
# does a system that neither has that library nor installs packages as Debian does.

ifndef QSIG
QSIG := $(shell command -v dpkg-query >/dev/null || pkg-config --exists libosmogsm && \
	echo yes || echo no)
endif

include tools/qsig/sources.mk

ifeq ($(QSIG),yes)
BUILD_PACKAGES += libjson-c-dev libosmocore-dev libpcap-dev
LIBRARIES += libosmogsm
TOOLS += $(B)/bin/qsig-pinx $(QSIG_SHARED)
endif

$(call objects,$(QSIG_SOURCES)): override CFLAGS += -fPIC -fno-semantic-interposition

$(QSIG_SHARED): LDLIBS += $(QSIG_LIBS)
$(QSIG_SHARED): $(call objects,$(QSIG_SOURCES)) tools/qsig/libqsig.map
	$(call step,LD)
	$(Q)$(LINK) -shared -Wl,-soname,$(QSIG_SONAME) -Wl,--no-undefined \
		-Wl,--version-script,tools/qsig/libqsig.map

$(B)/bin/qsig-pinx: LDLIBS += $(PINX_LIBS)
$(B)/bin/qsig-pinx: $(call objects,$(PINX_SOURCES) $(QSIG_SOURCES)) $(B)/lib/libtcap.a \
		$(B)/lib/libcommon.a
	$(call step,LD)
	$(Q)$(LINK)
