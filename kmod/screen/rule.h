/* SPDX-License-Identifier: GPL-2.0 */
/* A rule of screening, as it is read from its netlink attributes. */
#ifndef TCAP_SCREEN_RULE_H
#define TCAP_SCREEN_RULE_H

#include "codec/tcap.h"
#include "prefixes.h"

/* In the order of their attributes, of which each has two. */
enum screen_match {
	SCREEN_AS,
	SCREEN_OPC,
	SCREEN_CALLING,
	SCREEN_CALLED,
	SCREEN_SSN,
	SCREEN_CALLING_SSN,
	/* These look into TCAP. */
	SCREEN_TYPE,
	SCREEN_CONTEXT,
	SCREEN_OPERATION,
	__SCREEN_MATCH_CNT
};

#define SCREEN_TCAP_MATCHES	(BIT(SCREEN_TYPE) | BIT(SCREEN_CONTEXT) | BIT(SCREEN_OPERATION))
/* The largest payload of a condition's attribute. */
#define SCREEN_PAYLOAD_MAX	(sizeof(struct tcap_code) + TCAP_OID_MAX)

/* One of a condition's list. An OID is in its shortest form, and a name is padded with NULs. */
struct screen_value {
	u64 number;		/* or a prefix's key; 0 for a set */
	u8 match;		/* enum screen_match */
	bool negated;
	u8 form;		/* enum tcap_code_form */
	u8 len;			/* of @octets */
	u8 octets[TCAP_OID_MAX];
};

struct screen_rule {
	u32 number;
	u32 action;		/* enum tcap_screen_action */
	u32 unjudged;
	u32 rate;
	u32 burst;
	u32 to_pc;
	char application[TCAP_NAME_SIZE];
	u16 matches;		/* a bit for each enum screen_match that it has a value of */
	u16 value_count;
	struct screen_value *values;
};

static inline bool screen_is_condition(int attr)
{
	return attr >= TCAP_A_SCREEN_AS && attr <= TCAP_A_SCREEN_NOT_OPERATION;
}

static inline int screen_attr_of(const struct screen_value *value)
{
	return TCAP_A_SCREEN_AS + 2 * value->match + value->negated;
}

static inline bool screen_is_set(const struct screen_value *value)
{
	return (value->match == SCREEN_CALLING || value->match == SCREEN_CALLED) && !value->number;
}

static inline bool screen_refuses(enum tcap_screen_action action)
{
	return action >= TCAP_ACTION_DROP && action <= TCAP_ACTION_LIMIT;
}

/* An operation is the same whether or not it asks for a reply (T1.114.5). */
static inline u32 screen_code_number(u8 form, u32 number)
{
	return form == TCAP_CODE_NATIONAL ? number & ~0x8000U : number;
}

/* Writes the shortest form of an OID's contents. Returns its length, or 0 if it is broken. */
unsigned int screen_shorten_oid(const u8 *oid, unsigned int len, u8 to[TCAP_OID_MAX]);

/* What a rule must suit. */
struct screen_network {
	bool ansi;
	u8 pc_bits;
};

/* @values has room for one for each attribute that is a condition. */
void screen_rule_init(struct screen_rule *rule, struct screen_value *values);
/* These return NULL, or a sentence that says what is wrong. */
const char *screen_rule_take(struct screen_rule *rule, struct screen_network network, int attr,
			     struct tcap_view payload);
const char *screen_rule_check(const struct screen_rule *rule);

/* The payload of its attribute. Returns the length. */
unsigned int screen_value_export(const struct screen_value *value, u8 to[SCREEN_PAYLOAD_MAX]);

#endif
