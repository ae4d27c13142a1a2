/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The module is written for mainline. This makes the kernels since Linux 5.14
 * look like it; probes.c finds out what each one lacks. The versions are those
 * in which mainline changed.
 */
#ifndef TCAP_COMPAT_H
#define TCAP_COMPAT_H

/* kvmalloc() was declared in mm.h before 5.16. */
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/timer.h>
#include <linux/uio.h>
#include <linux/workqueue.h>

#include "kernel_features.h"

/* 5.16. The caller is about to overwrite these octets anyway. */
#ifndef HAVE_FAULT_IN_IOV_ITER_WRITEABLE
static inline size_t fault_in_iov_iter_writeable(const struct iov_iter *iter, size_t size)
{
	struct iov_iter copy = *iter;

	return size - iov_iter_zero(size, &copy);
}
#endif

/* 5.17 */
#ifndef HAVE_PREEMPTIBLE_PROT_INUSE
#include <net/sock.h>
#define sock_prot_inuse_add(net, proto, change) do {	\
	local_bh_disable();				\
	sock_prot_inuse_add(net, proto, change);	\
	local_bh_enable();				\
} while (0)
#endif

/* 6.1. Older kernels check no command's header, and overwrite the ID. */
#ifndef HAVE_GENL_RESV_START_OP
#define resv_start_op id
#endif

/* 6.1 */
#ifndef HAVE_KMALLOC_SIZE_ROUNDUP
#define kmalloc_size_roundup(size) roundup_pow_of_two(size)
#endif

/* 6.2. Older kernels never show a family the options of level SOL_SOCKET. */
#ifndef HAVE_SOCK_CUSTOM_SOCKOPT
#define SOCK_CUSTOM_SOCKOPT (BITS_PER_LONG - 1)
#endif

/* 6.2 */
#ifndef HAVE_TIMER_DELETE_SYNC
#define timer_delete_sync del_timer_sync
#endif

/* 6.2 */
#ifndef ITER_SOURCE
#define ITER_SOURCE	WRITE
#define ITER_DEST	READ
#endif

/* 6.9 */
#ifndef __uninitialized
#if __has_attribute(__uninitialized__)
#define __uninitialized __attribute__((__uninitialized__))
#else
#define __uninitialized
#endif
#endif

/* 6.17 */
#ifndef HAVE_SK_UID
#define sk_uid(sk) ((sk)->sk_uid)
#endif

/* 6.17. It was the default. */
#ifndef HAVE_WQ_PERCPU
#define WQ_PERCPU 0
#endif

/* 6.19 */
#ifndef HAVE_SOCKADDR_UNSIZED
#define sockaddr_unsized sockaddr
#endif

/* The recvmsg() of struct proto lost one argument in 5.19, and another in 7.1. */
#ifdef HAVE_RECVMSG_WITH_NOBLOCK
#define recvmsg(sk, msg, len, flags) \
	recvmsg(sk, msg, len, (flags) & MSG_DONTWAIT, (flags) & ~MSG_DONTWAIT, &(msg)->msg_namelen)
#endif
#ifdef HAVE_RECVMSG_WITH_ADDR_LEN
#define recvmsg(sk, msg, len, flags) recvmsg(sk, msg, len, flags, &(msg)->msg_namelen)
#endif

#endif
