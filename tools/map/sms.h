/* SPDX-License-Identifier: MIT */
/*
 * SMS-DELIVER and SMS-SUBMIT (TS 23.040 9.2.2). map.def names their fields. Any other
 * message, and one that these fields cannot hold, is the alternative "octets".
 */
#ifndef MAP_SMS_H
#define MAP_SMS_H

#include "alphabet.h"
#include "number.h"

#define TPDU_MAX		200
#define USER_DATA_MAX		140
#define SEPTETS_MAX		160
#define ADDRESS_DIGITS_MAX	20
#define NAME_SEPTETS_MAX	11
#define ALPHANUMERIC		0xd0
#define TIME_SIZE		7
#define WEST			0x08
#define CODING_OCTETS		0x04
#define CODING_UCS2		0x08
/* The information elements for concatenation, by the size of their reference. */
#define PART_8			0x00
#define PART_16			0x08
#define PART_HEADER		6

enum first_octet {
	MTI_DELIVER	= 0x00,
	MTI_SUBMIT	= 0x01,
	MTI		= 0x03,
	NO_MORE		= 0x04,
	VPF_RELATIVE	= 0x10,
	VPF		= 0x18,
	HAS_HEADER	= 0x40,
};

/* From the year to the second, then the zone's hours and minutes. */
static const __u8 time_limits[TIME_SIZE + 1] = { 99, 12, 31, 23, 59, 60, 19, 45 };

static const struct flag {
	const char *name;
	__u8 bit;
} flags[][5] = {
	[MTI_DELIVER] = { { "more", NO_MORE }, { "loopPrevention", 0x08 }, { "statusReport", 0x20 },
			  { "replyPath", 0x80 } },
	[MTI_SUBMIT] = { { "rejectDuplicates", 0x04 }, { "statusReport", 0x20 },
			 { "replyPath", 0x80 } },
};

#endif
