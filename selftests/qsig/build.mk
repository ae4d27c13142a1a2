# SPDX-License-Identifier: GPL-2.0
# QSIG, under the sanitizers. None of it needs a guest.

include selftests/fuzz/rules.mk tools/qsig/sources.mk

TEST_PACKAGES += jq libosmocore-dev libpri-dev tshark
QSIG_RIG := selftests/qsig/rig.c $(addprefix tools/conform/,qsig/q921.c qsig/q931.c util.c) \
	tools/common/escape.c tools/common/hex.c $(CHECK_SOURCES) $(QSIG_SOURCES)
PINX_CHECKED := $(PINX_SOURCES) $(QSIG_SOURCES) tools/libtcap/ident.c \
	$(addprefix tools/common/,escape.c hex.c textfile.c)
QSIG_TESTS := $(addprefix $(B)/bin/qsig-test-,api corpus datalink libpri untestable)
TESTS += $(QSIG_TESTS) $(B)/bin/qsig-test-pinx $(B)/bin/qsig-pinx $(QSIG_SHARED)

$(eval $(call test_objects,$(call sanitized,$(wildcard selftests/qsig/*.c selftests/qsig/*/*.c))))

# libpri has a rose_decode() too, and must not be given ours.
$(B)/bin/qsig-test-libpri: LDLIBS += -lpri -Wl,--version-script,tools/qsig/libqsig.map
$(QSIG_TESTS): LDLIBS += $(QSIG_LIBS) $(CHECK_LIBS)
$(QSIG_TESTS): $(B)/bin/qsig-test-%: $(call sanitized,selftests/qsig/%.c $(QSIG_RIG))
$(B)/bin/qsig-test-pinx: LDLIBS += $(PINX_LIBS)
$(B)/bin/qsig-test-pinx: $(call sanitized,$(PINX_CHECKED))
$(B)/bin/qsig-test-seeds: LDLIBS += $(CHECK_LIBS)
$(B)/bin/qsig-test-seeds: $(call sanitized,selftests/qsig/seeds/unpack.c $(CHECK_SOURCES))
$(QSIG_TESTS) $(B)/bin/qsig-test-pinx $(B)/bin/qsig-test-seeds:
	$(call step,LD)
	$(Q)$(LINK) $(SANITIZE)

$(B)/fuzz/qsig-seeds/%: selftests/qsig/seeds/binary $(B)/bin/qsig-test-seeds
	$(Q)rm -rf $@ && mkdir -p $@ && $(B)/bin/qsig-test-seeds $* $@ <$<

$(foreach name,calls facility frames,$(eval $(call fuzzer,qsig-$(name), \
	selftests/qsig/fuzz_$(name).c $(QSIG_RIG),$(QSIG_LIBS) $(CHECK_LIBS), \
	$(B)/fuzz/qsig-seeds/$(name))))
$(eval $(call fuzzer,qsig-commands,selftests/qsig/fuzz_commands.c $(CHECK_SOURCES) \
	$(filter-out %/main.c %/port.c,$(PINX_CHECKED)),$(PINX_LIBS) $(CHECK_LIBS), \
	selftests/qsig/seeds/commands))
