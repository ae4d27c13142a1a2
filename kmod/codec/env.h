/* SPDX-License-Identifier: GPL-2.0 */
/* What the codec needs from its surroundings, in the kernel or outside it. */
#ifndef TCAP_CODEC_ENV_H
#define TCAP_CODEC_ENV_H

#include <asm/byteorder.h>
#include <linux/errno.h>
#include <linux/types.h>

#ifdef __KERNEL__
#include <linux/bits.h>
#include <linux/compiler.h>
#include <linux/kernel.h>
#include <linux/string.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s8 s8;
typedef __s16 s16;
typedef __s32 s32;

#ifndef likely
#define likely(x)	__builtin_expect(!!(x), 1)
#define unlikely(x)	__builtin_expect(!!(x), 0)
#endif
#ifndef noinline
#define noinline	__attribute_noinline__
#endif
#ifndef __uninitialized
#define __uninitialized
#endif
#ifndef BIT
#define BIT(n)		(1UL << (n))
#endif
#endif

/* Octets that belong to someone else. @data is NULL for an absent field. */
struct tcap_view {
	const u8 *data;
	u32 len;
};

static inline struct tcap_view tcap_view(const u8 *from, const u8 *to)
{
	return (struct tcap_view){ from, to - from };
}

static inline const u8 *tcap_view_end(struct tcap_view view)
{
	return view.data + view.len;
}

/* Up to four octets, most significant first. */
static inline u32 tcap_get_be(const u8 *from, unsigned int len)
{
	u32 value = 0;

	while (len--)
		value = value << 8 | *from++;
	return value;
}

static inline u32 tcap_get_be32(const u8 *from)
{
	return (u32)from[0] << 24 | from[1] << 16 | from[2] << 8 | from[3];
}

static inline u16 tcap_get_be16(const u8 *from)
{
	return from[0] << 8 | from[1];
}

static inline void tcap_put_be32(u8 *to, u32 value)
{
	__be32 wire = __cpu_to_be32(value);

	memcpy(to, &wire, sizeof(wire));
}

/* For a constant @len from 4 to 12. The kernel's memcmp() goes octet by octet. */
static __always_inline bool tcap_same(const u8 *a, const u8 *b, size_t len)
{
	size_t first = len < 8 ? 4 : 8;

	return !__builtin_memcmp(a, b, first) && !__builtin_memcmp(a + len - 4, b + len - 4, 4);
}

/* Contexts and titles are mostly 4 to 8 octets long: two moves, and no call. */
static __always_inline void tcap_copy_short(u8 *to, const u8 *from, size_t len)
{
	if (likely(len >= 4 && len <= 8)) {
		memcpy(to, from, 4);
		memcpy(to + len - 4, from + len - 4, 4);
	} else {
		memcpy(to, from, len);
	}
}

#endif
