# SPDX-License-Identifier: GPL-2.0

include tools/examples/apps/rules.mk

$(B)/dkms $(B)/osmo-stp $(B)/ynl: | test-packages
	@mkdir -p $(@D)
	$(Q)dir=$$(tools/packaging/borrow $(@F)) && ln -sfn "$$dir" $@
