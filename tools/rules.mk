# SPDX-License-Identifier: GPL-2.0
# How user space is compiled. A build.mk appends to these:
#
#   TOOLS           what "make tools" builds; programs go in $(B)/bin
#   TESTS           what the tests need built
#   BUILD_PACKAGES  Debian packages that the tools need to compile
#   TEST_PACKAGES   those that the tests need, to compile or to run
#   LIBRARIES       pkg-config names whose headers some source includes

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wmissing-prototypes \
	-Wno-unused-parameter -Wno-missing-field-initializers
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
BUILD_PACKAGES := gcc libc6-dev pkg-config

# Expanded by the shell, because the packages may arrive during this run.
pkg_cflags = $$(for l in $(1); do pkg-config --silence-errors --cflags $$l; done | \
	sed 's/\(^\| \)-I/ -isystem /g')
pkg_libs = $$(pkg-config --libs $(1))

USER_FLAGS = -std=gnu11 -D_GNU_SOURCE -DTCAP_VERSION='"$(VERSION)"' \
	-Iuapi -Itools -Itools/libtcap -Itools/map -iquote kmod \
	$(call pkg_cflags,$(LIBRARIES)) $(CPPFLAGS)
COMPILE = $(CC) $(USER_FLAGS) $(WARNINGS) $(CFLAGS) -MMD -MP -c -o $@ $<
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LDLIBS)

Q := $(if $(V),,@)
step = @mkdir -p $(@D); $(if $(V)$(findstring s,$(firstword -$(MAKEFLAGS))),:,echo '  $(1) $@')

# $(call objects,SOURCES) and $(call sanitized,SOURCES): their object files.
objects = $(patsubst %.c,$(B)/obj/%.o,$(1))
sanitized = $(patsubst %.c,$(B)/asan/%.o,$(1))

$(B)/obj/%.o: %.c | build-packages
	$(call step,CC)
	$(Q)$(COMPILE)

$(B)/asan/%.o: %.c | build-packages
	$(call step,CC)
	$(Q)$(COMPILE) $(SANITIZE)

.PHONY: build-packages test-packages
build-packages:
	@$(NEED) $(BUILD_PACKAGES)
test-packages:
	@$(NEED) $(TEST_PACKAGES)

-include $(shell find $(B)/obj $(B)/asan -name '*.d' 2>/dev/null)
