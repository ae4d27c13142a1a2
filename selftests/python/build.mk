# SPDX-License-Identifier: GPL-2.0

TEST_PACKAGES += python3-pip python3-pytest python3-setuptools-whl python3-wheel-whl
