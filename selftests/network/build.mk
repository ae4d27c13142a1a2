# SPDX-License-Identifier: GPL-2.0

NETWORK_TESTS := $(addprefix $(B)/bin/network-test-,callee caller)
TESTS += $(NETWORK_TESTS) $(B)/osmo-stp module-6.12
TEST_PACKAGES += iproute2 libosmo-sigtran7 libosmovty9 procps tcpdump tshark

$(NETWORK_TESTS): $(B)/bin/network-test-%: $(B)/obj/selftests/network/%.o $(B)/lib/libtcap-map.a $(B)/lib/libtcap.a
	$(call step,LD)
	$(Q)$(LINK)
