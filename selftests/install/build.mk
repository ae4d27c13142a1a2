# SPDX-License-Identifier: GPL-2.0

# dkms is installed in the guest, and finds what it depends on among these.
TEST_PACKAGES += dpkg-dev git lsb-release patch systemd
TESTS += $(B)/dkms

.PHONY: check-install
check-install: $(B)/dkms | test-packages
	@selftests/install/run --full
