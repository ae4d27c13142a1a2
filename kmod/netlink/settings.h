/* SPDX-License-Identifier: GPL-2.0 */
/* Tables that tie u32 attributes to the fields of an object's settings. */
#ifndef TCAP_NETLINK_SETTINGS_H
#define TCAP_NETLINK_SETTINGS_H

#include <linux/stringify.h>

#include "family.h"

/* A table ends with an empty entry. Linux 6.1 cannot format a sentence, so each is here. */
struct tcap_setting {
	const char *range_error;
	const char *fixed_error;	/* set if it cannot change */
	u32 min;
	u32 max;
	u32 initial;			/* with TCAP_UNSET, that is allowed too */
	u16 offset;
	u16 attr;
};

#define TCAP_SETTING_ENTRY(type, field, attribute, low, high, start, range, fixed) \
	{ range, fixed, low, high, start, offsetof(type, field), attribute }

#define TCAP_NUMBER(type, field, attribute, word, low, high, start) \
	TCAP_SETTING_ENTRY(type, field, attribute, low, high, start, \
			   word " must be from " __stringify(low) " to " __stringify(high), NULL)

#define TCAP_TIMER(type, field, attribute, word, low, start) \
	TCAP_SETTING_ENTRY(type, field, attribute, low, TCAP_TIMEOUT_MAX, start, \
			   word " must be from " __stringify(low) " ms to a week", NULL)

#define TCAP_CHOICE(type, field, attribute, word, last, start) \
	TCAP_SETTING_ENTRY(type, field, attribute, 0, last, start, word " has no such value", NULL)

#define TCAP_FIXED(type, field, attribute, word, last, start) \
	TCAP_SETTING_ENTRY(type, field, attribute, 0, last, start, word " has no such value", \
			   word " cannot change while the network exists")

#define TCAP_OPTIONAL(type, field, attribute) \
	TCAP_SETTING_ENTRY(type, field, attribute, 0, TCAP_UNSET, TCAP_UNSET, NULL, NULL)

void tcap_settings_reset(const struct tcap_setting *table, void *settings);
int tcap_settings_read(const struct tcap_setting *table, void *settings,
		       struct nlattr * const *attrs, struct genl_info *info);
int tcap_settings_check_fixed(const struct tcap_setting *table, const void *old, const void *new,
			      struct genl_info *info);
int tcap_settings_put(const struct tcap_setting *table, const void *settings, struct sk_buff *skb);

#endif
