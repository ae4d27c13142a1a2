// SPDX-License-Identifier: GPL-2.0
/*
 * What the kernel's headers offer. Vendors backport interfaces, so a version
 * number says nothing. Kbuild compiles this once for each PROBE_NAME, and
 * defines HAVE_NAME in kernel_features.h if that succeeds.
 */

#include <linux/slab.h>
#include <linux/timer.h>
#include <linux/uio.h>
#include <linux/workqueue.h>
#include <net/genetlink.h>
#include <net/sock.h>

long tcap_probe(struct sock *sk);

long tcap_probe(struct sock *sk)
{
#ifdef PROBE_FAULT_IN_IOV_ITER_WRITEABLE
	return (long)fault_in_iov_iter_writeable;
#endif
#ifdef PROBE_GENL_RESV_START_OP
	return offsetof(struct genl_family, resv_start_op);
#endif
#ifdef PROBE_KMALLOC_SIZE_ROUNDUP
	return (long)kmalloc_size_roundup;
#endif
#ifdef PROBE_PREEMPTIBLE_PROT_INUSE
	return BUILD_BUG_ON_ZERO(!__same_type(&sock_prot_inuse_add,
					      void (*)(const struct net *, const struct proto *,
						       int)));
#endif
#ifdef PROBE_RECVMSG_WITH_ADDR_LEN
	return sk->sk_prot->recvmsg(sk, NULL, 0, 0, NULL);
#endif
#ifdef PROBE_RECVMSG_WITH_NOBLOCK
	return sk->sk_prot->recvmsg(sk, NULL, 0, 0, 0, NULL);
#endif
#ifdef PROBE_SK_UID
	return (long)sk_uid;
#endif
#ifdef PROBE_SOCKADDR_UNSIZED
	return sizeof(struct sockaddr_unsized);
#endif
#ifdef PROBE_SOCK_CUSTOM_SOCKOPT
	return SOCK_CUSTOM_SOCKOPT;
#endif
#ifdef PROBE_TIMER_DELETE_SYNC
	return (long)timer_delete_sync;
#endif
#ifdef PROBE_WQ_PERCPU
	return WQ_PERCPU;
#endif
	return 0;
}
