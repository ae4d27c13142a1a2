# SPDX-License-Identifier: GPL-2.0

# dkms is installed in the guest, and finds what it depends on among these. The
# unpacked headers of Linux 6.12 need pahole, which installed ones would bring.
TEST_PACKAGES += dpkg-dev git lsb-release pahole patch systemd
TESTS += $(B)/dkms

.PHONY: check-install
check-install: $(B)/dkms | test-packages
	@selftests/install/run --full
