# SPDX-License-Identifier: GPL-2.0

.PHONY: demo
demo:
	@$(NEED) tcpdump
	@echo 'Building the module and the tools.'
	@tools/vm/run -- tools/demo/run $(B)/demo.pcap
