/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between the supported kernels, Linux 6.1 and 6.12. */
#ifndef TCAP_COMPAT_H
#define TCAP_COMPAT_H

#include <linux/compiler.h>
#include <linux/net.h>

/* Linux 6.9 */
#ifndef __uninitialized
#if __has_attribute(__uninitialized__)
#define __uninitialized __attribute__((__uninitialized__))
#else
#define __uninitialized
#endif
#endif

/* Since Linux 6.2 a family can see the options of level SOL_SOCKET first. */
static inline void tcap_claim_socket_options(struct socket *sock)
{
#ifdef SOCK_CUSTOM_SOCKOPT
	set_bit(SOCK_CUSTOM_SOCKOPT, &sock->flags);
#endif
}

#endif
