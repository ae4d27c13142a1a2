# SPDX-License-Identifier: GPL-2.0
# libtcap-map, under the sanitizers.

MAP_TESTS := $(addprefix $(B)/bin/map-test-,list unit)
MAP_TEST_SOURCES := selftests/map/fields.c $(CHECK_SOURCES) $(MAP_SOURCES) $(LIBTCAP_SOURCES)
TESTS += $(MAP_TESTS) $(B)/bin/map-reference

include selftests/fuzz/rules.mk
$(eval $(call test_objects,$(call sanitized,$(wildcard selftests/map/*.c))))

$(MAP_TESTS): LDLIBS += $(CHECK_LIBS)
$(B)/bin/map-test-list: $(call sanitized,selftests/map/specimens.c $(CODEC_SOURCES))
$(MAP_TESTS): $(B)/bin/map-test-%: $(call sanitized,selftests/map/%.c $(MAP_TEST_SOURCES))
	$(call step,LD)
	$(Q)$(LINK) $(SANITIZE)

MAP_SEEDS := $(B)/fuzz/map-seeds
$(MAP_SEEDS): $(B)/bin/map-test-list
	$(Q)rm -rf $@ && mkdir -p $@ && $< seeds $@ && head -c 4000 tools/map/cap.def >$@/description

$(eval $(call fuzzer,map,selftests/map/fuzz.c $(MAP_TEST_SOURCES),$(CHECK_LIBS),$(MAP_SEEDS)))
