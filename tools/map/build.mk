# SPDX-License-Identifier: MIT

MAP_SOURCES := $(wildcard tools/map/*.c)
MAP_DESCRIPTIONS := $(wildcard tools/map/*.def)
MAP_SONAME := libtcap-map.so.1
MAP_SHARED := $(B)/lib/$(MAP_SONAME).$(basename $(VERSION))
TOOLS += $(B)/lib/libtcap-map.a $(MAP_SHARED)

$(call objects,$(MAP_SOURCES)): override CFLAGS += -fPIC -fno-plt -fno-semantic-interposition
$(foreach dir,obj asan fuzz/obj,$(B)/$(dir)/tools/map/catalogue.o): $(MAP_DESCRIPTIONS)

# One object whose internal names are local, so that none meets a program's own.
OBJCOPY ?= objcopy
$(B)/lib/libtcap-map.a: $(call objects,$(MAP_SOURCES))
	$(call step,AR)
	$(Q)$(CC) -r -nostdlib -o $(@:.a=.o) $^ && $(OBJCOPY) --localize-hidden $(@:.a=.o)
	$(Q)rm -f $@ && $(AR) rcs $@ $(@:.a=.o) && rm $(@:.a=.o)

$(MAP_SHARED): LDLIBS += $(LIBTCAP_SHARED)
$(MAP_SHARED): $(call objects,$(MAP_SOURCES)) tools/map/libtcap-map.map $(LIBTCAP_SHARED)
	$(call step,LD)
	$(Q)$(LINK) -shared -pthread -Wl,-soname,$(MAP_SONAME) -Wl,--no-undefined \
		-Wl,--version-script,tools/map/libtcap-map.map

$(B)/bin/map-reference: $(call objects,tools/map/reference/page.c $(MAP_SOURCES)) $(B)/lib/libtcap.a
	$(call step,LD)
	$(Q)$(LINK) -pthread

.PHONY: map-reference
map-reference: $(B)/bin/map-reference
	$< >Documentation/map-reference.rst
