# SPDX-License-Identifier: GPL-2.0
# Running the tests and the linters.

KERNEL_SCRIPTS := $(B)/kernel-scripts

$(KERNEL_SCRIPTS):
	@$(NEED) xz-utils
	@mkdir -p $(@D)
	$(Q)dir=$$(tools/vm/kernel scripts) && ln -sfn "$$dir" $@

.PHONY: tests check check-debug install-selftests lint
tests: tools $(TESTS) | test-packages

build_for_tests = tools/vm/progress 'Building the tests' $(MAKE) -s -j$$(nproc)

# See selftests/run. KERNEL is 6.1, 6.12, debug or a built kernel tree.
PLACES := host 6.1 6.12
check:
ifdef KERNEL
	@[ ! -d "$(KERNEL)" ] || [ ! -e "$(KERNEL)/.config" ] || \
		tools/vm/options tests "$(KERNEL)/.config"
	+@$(build_for_tests) module-guest tests
	@selftests/run "$(KERNEL)"
else
	+@$(build_for_tests) tests \
		$(addprefix module-,$(patsubst %-quick,%,$(filter-out host here,$(PLACES))))
	@selftests/run $(PLACES)
endif

check-debug:
	+@$(MAKE) check KERNEL=debug

INSTALL_PATH ?= $(B)/kselftest_install
install-selftests:
	+@$(build_for_tests) tests
	@selftests/kselftest/install "$(INSTALL_PATH)"

LINT_PACKAGES := clang clang-tidy flake8 git mypy perl python3-docutils shellcheck sparse
lint: | build-packages test-packages $(KERNEL_SCRIPTS)
	@$(NEED) $(LINT_PACKAGES) $(MODULE_PACKAGES)
	@FILES='$(FILES)' selftests/lint $(USER_FLAGS) $(TEST_FLAGS)
