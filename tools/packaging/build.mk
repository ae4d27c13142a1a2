# SPDX-License-Identifier: GPL-2.0
# make install, uninstall and deb.

include tools/examples/apps/rules.mk

PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
UNITDIR ?= $(PREFIX)/lib/systemd/system
PYTHONDIR ?= $(PREFIX)/lib/python3/dist-packages
SYSCONFDIR ?= /etc

# Without a kernel's headers there is no module to install, only its source.
PARTS ?= dkms tools libtcap libtcap-dev $(if $(KDIR),module) \
	$(if $(filter yes,$(QSIG)),qsig libqsig libqsig-dev)
KERNEL_RELEASE = $(if $(KDIR),$(shell cut -s -d\" -f2 "$(KDIR)/include/generated/utsrelease.h"))

files = $(foreach name,B VERSION DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR UNITDIR SYSCONFDIR \
	PYTHONDIR KERNEL_RELEASE LIBTCAP_SHARED LIBTCAP_SONAME MAP_SHARED MAP_SONAME QSIG_SHARED \
	QSIG_SONAME,\
	$(name)="$($(name))") tools/packaging/files $@ $(PARTS)
refresh_caches = [ -n "$(DESTDIR)" ] || [ "$$(id -u)" != 0 ] || \
	{ PATH=$$PATH:/sbin; ldconfig $(if $(filter module,$(PARTS)),&& depmod $(KERNEL_RELEASE)); }

.PHONY: install uninstall deb
install: tools $(if $(filter module,$(PARTS)),$(B)/tcap.ko) $(filter python,$(PARTS))
	$(Q)$(files)
	$(Q)$(refresh_caches)
ifeq ($(KDIR)$(origin PARTS),file)
	@echo "This kernel's headers are missing, so the module was installed as source only."
	@echo "With them, run: dkms install $(PREFIX)/src/tcap-$(VERSION)"
endif

uninstall:
	$(Q)$(files)
	$(Q)$(refresh_caches)

# dpkg-buildpackage wants debian/ at the top, and writes to the parent directory.
DEB_TREE := $(B)/deb/af-tcap-$(VERSION)
DEB_PACKAGES := build-essential debhelper dh-dkms dh-python python3-dev
deb: | build-packages
	@$(NEED) $(DEB_PACKAGES)
	$(Q)rm -rf $(B)/deb && mkdir -p $(DEB_TREE)
	$(Q)cp -r Documentation Kbuild LICENSE LICENSES Makefile README.md kmod selftests tools uapi \
		tools/packaging/debian $(DEB_TREE)
	$(Q)cd $(DEB_TREE) && [ "$$(dpkg-parsechangelog -SVersion)" = $(VERSION) ] || \
		{ echo "tools/packaging/debian/changelog has no entry for $(VERSION)" >&2; exit 1; }
	$(Q)cd $(DEB_TREE) && env -u MAKEFLAGS -u MAKELEVEL -u DESTDIR \
		dpkg-buildpackage --build=binary --no-sign --no-pre-clean
	$(Q)rm -r $(DEB_TREE)
	@ls $(B)/deb/*.deb

$(addprefix $(B)/,dkms gcc-aarch64 gcc-s390x osmo-stp ynl): | test-packages
	@mkdir -p $(@D)
	$(Q)dir=$$(tools/packaging/borrow $(@F)) && ln -sfn "$$dir" $@
