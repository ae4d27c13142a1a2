// SPDX-License-Identifier: GPL-2.0
/* Networks. */

#include "assembly.h"
#include "core/notice.h"
#include "m3ua/layer.h"
#include "objects.h"
#include "sccp/layer.h"
#include "settings.h"
#include "socket/table.h"

const struct nla_policy tcap_network_policy[] = {
	[TCAP_A_NETWORK_NAME] = TCAP_NL_NAME,
	[TCAP_A_NETWORK_VARIANT ... TCAP_A_NETWORK_PEER_CHECK] = TCAP_NL_U32,
	[TCAP_A_NETWORK_SLS_BIT ... TCAP_A_NETWORK_INVOKE_ANSWERS] = TCAP_NL_U32,
	[TCAP_A_NETWORK_MAX] = {},
};

#define SETTING(kind, field, attr, ...) \
	TCAP_##kind(struct tcap_settings, field, TCAP_A_NETWORK_##attr, ##__VA_ARGS__)

static const struct tcap_setting tcap_network_settings[] = {
	SETTING(FIXED, variant, VARIANT, "variant", TCAP_VARIANT_ANSI, TCAP_VARIANT_ITU),
	SETTING(FIXED, sccp_layout, SCCP_LAYOUT, "sccp-layout", TCAP_VARIANT_ANSI, 0),
	SETTING(FIXED, pc_format, PC_FORMAT, "pc-format", TCAP_PC_JAPAN, 0),
	SETTING(OPTIONAL, service_pc, SERVICE_PC),
	SETTING(NUMBER, indicator, INDICATOR, "indicator", 0, 3, 2),
	SETTING(FIXED, tid_min, TID_MIN, "tid-min", U32_MAX, 0),
	SETTING(FIXED, tid_max, TID_MAX, "tid-max", U32_MAX, U32_MAX),
	SETTING(NUMBER, max_dialogues, MAX_DIALOGUES, "max-dialogues", 1, 1000000000, 4000000),
	SETTING(NUMBER, socket_dialogues, SOCKET_DIALOGUES, "socket-dialogues", 1, 100000000,
		2000000),
	SETTING(NUMBER, max_invocations, MAX_INVOCATIONS, "max-invocations", 1, 256, 256),
	SETTING(NUMBER, max_reassemblies, MAX_REASSEMBLIES, "max-reassemblies", 0, 65536, 1024),
	SETTING(NUMBER, junk_rate, JUNK_RATE, "junk-rate", 0, 1000000, 1000),
	SETTING(TIMER, guard_timer, GUARD_TIMER, "guard-timer", 0, 600000),
	SETTING(TIMER, invoke_timer, INVOKE_TIMER, "invoke-timer", 1, 30000),
	SETTING(TIMER, reject_timer, REJECT_TIMER, "reject-timer", 0, 10000),
	SETTING(TIMER, reassembly_timer, REASSEMBLY_TIMER, "reassembly-timer", 1, 10000),
	SETTING(TIMER, audit_timer, AUDIT_TIMER, "audit-timer", 10, 10000),
	SETTING(TIMER, congestion_timer, CONGESTION_TIMER, "congestion-timer", 1, 5000),
	SETTING(CHOICE, sccp_message, SCCP_MESSAGE, "sccp-message", TCAP_SCCP_LUDT, TCAP_SCCP_UDT),
	SETTING(NUMBER, hop_counter, HOP_COUNTER, "hop-counter", 1, 15, 15),
	SETTING(CHOICE, relay, RELAY, "relay", true, false),
	SETTING(CHOICE, reply_to_opc, REPLY_TO_OPC, "reply-to-opc", true, false),
	SETTING(CHOICE, opaque_user_info, OPAQUE_USER_INFO, "opaque-user-info", true, false),
	SETTING(CHOICE, peer_check, PEER_CHECK, "peer-check", TCAP_PEER_CHECK_STRICT, 0),
	SETTING(NUMBER, sls_bit, SLS_BIT, "sls-bit", 0, 7, 1),
	SETTING(CHOICE, loose_portion, LOOSE_PORTION, "loose-portion", true, false),
	SETTING(CHOICE, loose_permission, LOOSE_PERMISSION, "loose-permission", true, false),
	SETTING(CHOICE, loose_error_code, LOOSE_ERROR_CODE, "loose-error-code", true, false),
	SETTING(CHOICE, loose_uni, LOOSE_UNI, "loose-uni", true, false),
	SETTING(CHOICE, invoke_answers, INVOKE_ANSWERS, "invoke-answers", true, false),
	{}
};

static int tcap_read_point_codes(struct genl_info *info, struct tcap_settings *settings)
{
	u8 bits = tcap_pc_bits(settings->pc_format);
	u32 service_pc = settings->service_pc;
	const struct nlattr *attr;

	settings->service_pc = TCAP_UNSET;
	if (info->attrs[TCAP_A_NETWORK_POINT_CODE])
		settings->point_code_count = 0;
	tcap_nl_for_each(attr, info, TCAP_A_NETWORK_POINT_CODE) {
		if (tcap_nl_check_pc(info, attr, bits))
			return -ERANGE;
		if (settings->point_code_count == TCAP_POINT_CODES_MAX)
			return tcap_nl_refuse(info, attr, -E2BIG,
					      "point-code may be given 8 times");
		if (tcap_is_own_pc(settings, nla_get_u32(attr)))
			return tcap_nl_refuse(info, attr, -EINVAL, "point-code is given twice");
		settings->point_codes[settings->point_code_count++] = nla_get_u32(attr);
	}
	if (!settings->point_code_count)
		return tcap_nl_refuse(info, NULL, -EINVAL, "point-code is missing");
	if (service_pc == TCAP_UNSET)
		return 0;

	attr = info->attrs[TCAP_A_NETWORK_SERVICE_PC];
	if (service_pc >> bits)
		return tcap_nl_refuse(info, attr, -ERANGE,
				      "service-pc is too large for the network's pc-format");
	if (tcap_is_own_pc(settings, service_pc))
		return tcap_nl_refuse(info, attr, -EINVAL,
				      "service-pc must differ from the node's own point-code");
	settings->service_pc = service_pc;
	return 0;
}

static int tcap_read_network(struct genl_info *info, struct tcap_settings *settings)
{
	int err = tcap_settings_read(tcap_network_settings, settings, info->attrs, info);

	if (err)
		return err;
	if (tcap_nl_creates(info) && !info->attrs[TCAP_A_NETWORK_SCCP_LAYOUT])
		settings->sccp_layout = settings->variant;
	if (tcap_nl_creates(info) && !info->attrs[TCAP_A_NETWORK_PC_FORMAT])
		settings->pc_format = settings->sccp_layout == TCAP_VARIANT_ANSI ? TCAP_PC_ANSI :
										   TCAP_PC_ITU;
	if (settings->tid_min > settings->tid_max)
		return tcap_nl_refuse(info, info->attrs[TCAP_A_NETWORK_TID_MIN], -ERANGE,
				      "tid-min must not be above tid-max");
	return tcap_read_point_codes(info, settings);
}

static struct tcap_network *tcap_add_network(struct genl_info *info, const char *name,
					     const struct tcap_settings *settings)
{
	struct net *net = genl_info_net(info);
	const struct tcap_network *network;
	unsigned int count = 0;

	list_for_each_entry(network, &tcap_net(net)->networks, node)
		count++;
	if (count == TCAP_NETWORKS_MAX)
		return tcap_nl_refuse(info, NULL, ERR_PTR(-ENOSPC),
				      "a namespace can have 64 networks");
	return tcap_network_create(net, name, settings);
}

int tcap_nl_network_set(struct genl_info *info)
{
	const struct nlattr *key = info->attrs[TCAP_A_NETWORK_NAME];
	struct tcap_settings settings = {};
	struct tcap_network *network;
	int err;

	if (tcap_nl_creates(info)) {
		if (!tcap_nl_name(info, key))
			return -EINVAL;
		network = tcap_network_find(genl_info_net(info), nla_data(key));
		if (!IS_ERR(network) && !tcap_nl_replaces(info))
			return tcap_nl_refuse(info, key, -EEXIST,
					      "name is that of another network");
		tcap_settings_reset(tcap_network_settings, &settings);
	} else {
		network = tcap_nl_network(info, key);
		if (IS_ERR(network))
			return PTR_ERR(network);
		settings = *tcap_settings(network);
	}
	err = tcap_read_network(info, &settings);
	if (err)
		return err;

	if (IS_ERR(network)) {
		network = tcap_add_network(info, nla_data(key), &settings);
		err = PTR_ERR_OR_ZERO(network);
	} else {
		err = tcap_settings_check_fixed(tcap_network_settings, tcap_settings(network),
						&settings, info) ?:
		      tcap_network_change(network, &settings);
	}
	if (!err)
		tcap_notice(network, TCAP_CMD_NETWORK_NEW, network);
	return err;
}

int tcap_nl_network_del(struct genl_info *info)
{
	const struct nlattr *key = info->attrs[TCAP_A_NETWORK_NAME];
	struct tcap_network *network;

	if (!tcap_nl_name(info, key))
		return -EINVAL;
	network = tcap_nl_network(info, key);
	if (IS_ERR(network))
		return PTR_ERR(network);
	if (network->sockets->count)
		return tcap_nl_refuse(info, key, -EBUSY, "network has sockets bound to it");
	tcap_network_destroy(network, false);
	return 0;
}

static int tcap_put_troubles(struct sk_buff *skb, struct tcap_network *network)
{
	enum tcap_counter refusal = READ_ONCE(network->refusal);
	bool present = refusal && jiffies - READ_ONCE(network->refused_at) < TCAP_REFUSAL_MEMORY;
	int err;

	mutex_lock(&network->m3ua->lock);
	err = nla_put_string(skb, TCAP_A_NETWORK_STRANGER, network->m3ua->stranger);
	mutex_unlock(&network->m3ua->lock);
	return err ?: nla_put_string(skb, TCAP_A_NETWORK_REFUSAL,
				     present ? tcap_counter_names[refusal] : "");
}

int tcap_nl_put_network(struct sk_buff *skb, struct tcap_network *network)
{
	const struct tcap_settings *settings = tcap_settings(network);
	unsigned int i;

	if (nla_put_string(skb, TCAP_A_NETWORK_NAME, network->name))
		return -EMSGSIZE;
	for (i = 0; i < settings->point_code_count; i++) {
		if (nla_put_u32(skb, TCAP_A_NETWORK_POINT_CODE, settings->point_codes[i]))
			return -EMSGSIZE;
	}
	return tcap_settings_put(tcap_network_settings, settings, skb) ?:
	       tcap_put_troubles(skb, network) ?:
	       nla_put_u32(skb, TCAP_A_NETWORK_SOCKETS, network->sockets->count) ?:
	       nla_put_u32(skb, TCAP_A_NETWORK_DIALOGUES,
			   tc_census_count(&network->tc->dialogues)) ?:
	       nla_put_u32(skb, TCAP_A_NETWORK_REASSEMBLIES,
			   READ_ONCE(network->sccp->reassembly.count));
}

int tcap_nl_network_dump(struct tcap_dump *dump, struct tcap_network *network)
{
	void *header = tcap_dump_start(dump, TCAP_CMD_NETWORK_NEW);

	return tcap_dump_end(dump, header, !header || tcap_nl_put_network(dump->skb, network));
}
