# SPDX-License-Identifier: MIT

LIBTCAP_SOURCES := $(wildcard tools/libtcap/*.c)
LIBTCAP_SONAME := libtcap.so.1
LIBTCAP_SHARED := $(B)/lib/$(LIBTCAP_SONAME).$(basename $(VERSION))
TOOLS += $(B)/lib/libtcap.a $(LIBTCAP_SHARED)

$(call objects,$(LIBTCAP_SOURCES)): override CFLAGS += -fPIC -fno-semantic-interposition

$(B)/lib/libtcap.a: $(call objects,$(LIBTCAP_SOURCES))
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

$(LIBTCAP_SHARED): $(call objects,$(LIBTCAP_SOURCES)) tools/libtcap/libtcap.map
	$(call step,LD)
	$(Q)$(LINK) -shared -Wl,-soname,$(LIBTCAP_SONAME) -Wl,--no-undefined \
		-Wl,--version-script,tools/libtcap/libtcap.map
