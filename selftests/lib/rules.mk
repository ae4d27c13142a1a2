# SPDX-License-Identifier: GPL-2.0
# What the test programs share. Each build.mk that needs it includes it.
ifndef CHECK_SOURCES

CHECK_SOURCES := $(addprefix selftests/lib/,bytes.c check.c corpus.c text.c)
# The scripted peer, and an application and netlink client that speak in lines.
PEER_SOURCES := $(addprefix selftests/lib/,netns.c peer.c unitdata.c wait.c)
APP_SOURCES := $(addprefix selftests/lib/,app.c app_text.c genl.c genl_text.c)
CHECK_LIBS := -lbacktrace

# The harness comes from the kernel's sources, and backtrace.h with gcc.
TEST_FLAGS += -iquote selftests -isystem $(B)/kernel-scripts/tools/testing/selftests \
	-DBACKTRACE_HEADER=\"$$(gcc -print-file-name=include/backtrace.h)\"

# $(call test_objects,OBJECTS): makes them compile as tests.
define test_objects
$(1): CPPFLAGS += $$(TEST_FLAGS)
$(1): | $(B)/kernel-scripts test-packages
endef

$(eval $(call test_objects,$(call objects,$(wildcard selftests/lib/*.c)) \
	$(call sanitized,$(CHECK_SOURCES))))
endif
