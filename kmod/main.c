// SPDX-License-Identifier: GPL-2.0
/* AF_TCAP: SS7 Transaction Capabilities over SCCP, M3UA and SCTP. */

#include <linux/kmod.h>
#include <linux/module.h>

#include "assembly.h"
#include "netlink/family.h"
#include "socket/sock.h"
#include "tc/service.h"

static int __init tcap_init(void)
{
	int err;

	/* For insmod. Left to the first link, it would load under config_lock. */
	if (IS_MODULE(CONFIG_IP_SCTP))
		request_module("sctp");

	err = tc_memory_init();
	if (err)
		return err;
	err = tcap_networks_init();
	if (err)
		goto exit_memory;
	err = tcap_netlink_init();
	if (err)
		goto exit_networks;
	/* Last, because an open socket cannot be taken back. */
	err = tcap_family_init();
	if (err)
		goto exit_netlink;
	return 0;

exit_netlink:
	tcap_netlink_exit();
exit_networks:
	tcap_networks_exit();
exit_memory:
	tc_memory_exit();
	return err;
}

static void __exit tcap_exit(void)
{
	tcap_family_exit();
	tcap_netlink_exit();
	tcap_networks_exit();
	tc_memory_exit();
}

module_init(tcap_init);
module_exit(tcap_exit);

/* No alias for the family or for netlink: no unprivileged call may load this. */
MODULE_DESCRIPTION("SS7 Transaction Capabilities (AF_TCAP)");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: sctp");
