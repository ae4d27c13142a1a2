/* SPDX-License-Identifier: GPL-2.0 */
/* The information elements of Q.931 that QSIG uses. */
#ifndef QSIG_ELEMENT_H
#define QSIG_ELEMENT_H

#include <qsig/qsig.h>

#include "codec/env.h"

/* In the order in which they are sent. */
enum element_kind {
	IE_COMPLETE,
	IE_BEARER,
	IE_CAUSE,
	IE_CALL_STATE,
	IE_CHANNEL,
	IE_FACILITY,
	IE_PROGRESS,
	IE_NOTIFICATION,
	IE_CONNECTED,
	IE_CONNECTED_SUBADDRESS,
	IE_CALLING,
	IE_CALLING_SUBADDRESS,
	IE_CALLED,
	IE_CALLED_SUBADDRESS,
	IE_RESTART,
	IE_LOW_LAYER,
	IE_HIGH_LAYER,
	IE_TRANSIT_COUNTER,
	IE_PARTY_CATEGORY,

	IE_COUNT
};

#define IE(name)	((u32)BIT(IE_##name))

/* Bit 8 ends a group of octets, and marks an element of a single octet. */
#define OCTET_LAST	0x80
#define OCTET_VALUE	0x7f

#define BEARER_MAX	9
#define CAUSE_MAX	30
#define ELEMENT_MAX	253	/* what fits a message by itself */

struct element_type {
	u8 codeset;
	u8 id;
	u8 min, max;	/* octets of contents */
	u8 repeats;	/* how many more than one a message may hold */
	bool (*valid)(struct tcap_view contents);
};

extern const struct element_type element_types[IE_COUNT];

/* IE_COUNT if there is none. */
enum element_kind element_find(unsigned int codeset, u8 id);
bool element_valid(enum element_kind kind, struct tcap_view contents);

/* The contents of a short element, by value. */
struct field {
	u8 len;
	u8 data[CAUSE_MAX];
};

static inline struct tcap_view field_view(const struct field *field)
{
	return (struct tcap_view){ field->data, field->len };
}

struct field field_copy(struct tcap_view contents);

/* The readers below take contents that are valid. */

struct field cause_field(unsigned int cause);
struct field cause_about(unsigned int cause, u8 diagnostic);
unsigned int cause_value(struct tcap_view contents);

struct field bearer_independent(void);
bool bearer_is_independent(struct tcap_view contents);

struct channel_choice {
	u32 channels;		/* none means any, unless @signalling */
	bool exclusive;
	bool signalling;
};

struct field channel_field(struct channel_choice choice);
bool channel_read(struct tcap_view contents, struct channel_choice *choice);

bool digits_valid(const char *digits);
struct field number_field(const char *digits);
/* Fails if @digits would grow beyond QSIG_DIGITS_MAX. */
bool number_append(struct tcap_view contents, char *digits);
bool number_is_restricted(struct tcap_view contents);

/* Returns the description, and the data structure if one follows. */
unsigned int notification_read(struct tcap_view contents, struct tcap_view *data);

enum restart_class {
	RESTART_CHANNELS	= 0,
	RESTART_INTERFACE	= 6,
	RESTART_ALL		= 7,
};

#define RESTART_CLASS_MASK	0x07
#define CALL_STATE_MASK		0x3f
#define PROFILE_MASK		0x1f

#endif
