# SPDX-License-Identifier: GPL-2.0

TEST_PACKAGES += bsdutils jq libxml2-utils tshark

# Not part of "make check": each fault in selftests/conform/mutants.txt must
# turn a scenario red.
.PHONY: mutants
mutants:
	+@$(MAKE) -s -j$$(nproc) tools module-6.1
	@selftests/conform/mutants
