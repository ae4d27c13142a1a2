# SPDX-License-Identifier: MIT
# make python: the package as a directory for PYTHONPATH. make wheel: for pip.

PYTHON ?= /usr/bin/python3
PYTHON_PACKAGE := $(B)/python/tcap
PYTHON_FILES := $(patsubst tools/python/%,$(B)/python/%,\
	$(wildcard tools/python/tcap/*.py tools/python/tcap/*.pyi) tools/python/tcap/py.typed)
PYTHON_SOURCES := $(wildcard tools/python/core/*.c)
LIBRARIES += python3
TEST_PACKAGES += python3-dev
TESTS += python

$(PYTHON_FILES): $(B)/python/%: tools/python/%
	$(call step,CP)
	$(Q)cp $< $@

$(call objects,$(PYTHON_SOURCES)): | python-packages
$(call objects,$(PYTHON_SOURCES)): override CFLAGS += -fPIC -fvisibility=hidden
$(PYTHON_PACKAGE)/_core.so: $(call objects,$(PYTHON_SOURCES)) $(B)/lib/libtcap-map.a \
		$(B)/lib/libtcap.a
	$(call step,LD)
	$(Q)$(LINK) -shared -pthread -Wl,--exclude-libs,ALL

.PHONY: python python-packages wheel
python: $(PYTHON_FILES) $(PYTHON_PACKAGE)/_core.so
python-packages:
	@$(NEED) python3-dev

# setuptools leaves files beside the sources, so it gets a copy.
wheel: | build-packages python-packages
	@$(NEED) python3-pip python3-setuptools python3-wheel
	$(Q)rm -rf $(B)/wheel && mkdir -p $(B)/wheel && cp -rL tools/python $(B)/wheel/source
	$(Q)$(PYTHON) -m pip wheel -q --no-build-isolation --no-deps -w $(B)/wheel $(B)/wheel/source
	$(Q)rm -r $(B)/wheel/source
	@ls $(B)/wheel/*.whl
