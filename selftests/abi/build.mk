# SPDX-License-Identifier: GPL-2.0

TEST_PACKAGES += libc6-dev-i386 mandoc python3 python3-jsonschema python3-yaml xz-utils
TESTS += $(B)/ynl
