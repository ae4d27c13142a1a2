// SPDX-License-Identifier: GPL-2.0
/* Reading, checking and reporting the settings that a table describes. */

#include "settings.h"

static u32 tcap_setting_get(const struct tcap_setting *setting, const void *settings)
{
	return *(const u32 *)(settings + setting->offset);
}

void tcap_settings_reset(const struct tcap_setting *table, void *settings)
{
	for (; table->attr; table++)
		*(u32 *)(settings + table->offset) = table->initial;
}

/* Changes those that @attrs have. */
int tcap_settings_read(const struct tcap_setting *table, void *settings,
		       struct nlattr * const *attrs, struct genl_info *info)
{
	u32 value;

	for (; table->attr; table++) {
		if (!attrs[table->attr])
			continue;
		value = nla_get_u32(attrs[table->attr]);
		if ((value < table->min || value > table->max) &&
		    (value != TCAP_UNSET || table->initial != TCAP_UNSET))
			return tcap_nl_refuse_with(info, attrs[table->attr], -ERANGE,
						   table->range_error);
		*(u32 *)(settings + table->offset) = value;
	}
	return 0;
}

int tcap_settings_check_fixed(const struct tcap_setting *table, const void *old, const void *new,
			      struct genl_info *info)
{
	for (; table->attr; table++) {
		if (table->fixed_error &&
		    tcap_setting_get(table, old) != tcap_setting_get(table, new))
			return tcap_nl_refuse_with(info, info->attrs[table->attr], -EOPNOTSUPP,
						   table->fixed_error);
	}
	return 0;
}

int tcap_settings_put(const struct tcap_setting *table, const void *settings, struct sk_buff *skb)
{
	for (; table->attr; table++) {
		if (nla_put_u32(skb, table->attr, tcap_setting_get(table, settings)))
			return -EMSGSIZE;
	}
	return 0;
}
