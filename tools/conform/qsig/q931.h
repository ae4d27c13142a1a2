/* SPDX-License-Identifier: GPL-2.0 */
/* The tester's own knowledge of Q.931. It shares no code with the PINX. */
#ifndef CONFORM_QSIG_Q931_H
#define CONFORM_QSIG_Q931_H

#include "q921.h"

#define Q931_DISCRIMINATOR	0x08
#define Q931_HEADER_LEN		5
#define Q931_FLAG		0x8000
#define Q931_LOCKING_SHIFT	0x90
#define Q931_ELEMENTS_MAX	(OCTETS_MAX / 2)

enum q931_type {
	Q931_SETUP		= 0x05,
	Q931_RESTART		= 0x46,
	Q931_RELEASE		= 0x4d,
	Q931_RESTART_ACK	= 0x4e,
	Q931_RELEASE_COMPLETE	= 0x5a,
	Q931_STATUS_ENQUIRY	= 0x75,
	Q931_STATUS		= 0x7d,
};

/* The codeset is the high octet. */
enum q931_id {
	Q931_BEARER		= 0x04,
	Q931_CAUSE		= 0x08,
	Q931_STATE		= 0x14,
	Q931_CHANNEL		= 0x18,
	Q931_FACILITY		= 0x1c,
	Q931_PROGRESS		= 0x1e,
	Q931_NOTIFICATION	= 0x27,
	Q931_CONNECTED		= 0x4c,
	Q931_CALLING		= 0x6c,
	Q931_CALLED		= 0x70,
	Q931_RESTART_CLASS	= 0x79,
	Q931_COMPLETE		= 0xa1,
	Q931_TRANSIT		= 0x431,
};

struct q931_element {
	unsigned int	id;
	const uint8_t	*data;
	size_t		len;
};

struct q931_message {
	unsigned int		reference;	/* with Q931_FLAG */
	uint8_t			type;
	size_t			count;
	struct q931_element	elements[Q931_ELEMENTS_MAX];
};

/* Both give -1 for an unknown name. */
int q931_type_by_name(const char *name);
int q931_id_by_name(const char *name);

/* Returns what is wrong with a message, or NULL. It reads as much as it can. */
const char *q931_parse(const struct octets *octets, struct q931_message *message);
/* The element's @index-th occurrence, or NULL. */
const struct q931_element *q931_find(const struct q931_message *message, unsigned int id,
				     size_t index);
/* Both give -1 if the element is absent or short. */
int q931_cause(const struct q931_message *message);
int q931_state(const struct q931_message *message);

/* For the caller to free: a few words, and the elements in a scenario's notation. */
char *q931_label(const struct q931_message *message);
char *q931_detail(const struct q931_message *message, const char *separator);

#endif
