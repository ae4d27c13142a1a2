# SPDX-License-Identifier: GPL-2.0
# Running the tests and the linters.

KERNEL_SCRIPTS := $(B)/kernel-scripts

$(KERNEL_SCRIPTS):
	@$(NEED) xz-utils
	@mkdir -p $(@D)
	$(Q)dir=$$(tools/vm/kernel scripts) && ln -sfn "$$dir" $@

.PHONY: tests check check-debug lint
tests: tools $(TESTS) | test-packages

# See selftests/run.
PLACES := host 6.1 6.12
check:
	+@$(MAKE) -s -j$$(nproc) tests \
		$(addprefix module-,$(patsubst %-quick,%,$(filter-out host here,$(PLACES))))
	@selftests/run $(PLACES)

check-debug:
	+@$(MAKE) -s -j$$(nproc) tests module-debug
	@selftests/run debug

LINT_PACKAGES := clang clang-tidy git perl shellcheck sparse
lint: | build-packages test-packages $(KERNEL_SCRIPTS)
	@$(NEED) $(LINT_PACKAGES) $(MODULE_PACKAGES)
	@FILES='$(FILES)' selftests/lint $(USER_FLAGS) $(TEST_FLAGS)
