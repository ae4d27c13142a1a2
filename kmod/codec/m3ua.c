// SPDX-License-Identifier: GPL-2.0
/* Reading M3UA messages. */

#include "m3ua.h"

static const struct {
	u8 first;
	u8 count;
} types_of_class[] = {
	[M3UA_CLASS_MGMT]	= { 0, 2 },
	[M3UA_CLASS_TRANSFER]	= { 1, 1 },
	[M3UA_CLASS_SSNM]	= { 1, 6 },
	[M3UA_CLASS_ASPSM]	= { 1, 6 },
	[M3UA_CLASS_ASPTM]	= { 1, 4 },
	[M3UA_CLASS_RKM]	= { 1, 4 },
};

static const u16 tag_of_param[__M3UA_P_CNT] = {
	[M3UA_P_DATA]		= M3UA_TAG_DATA,
	[M3UA_P_CONTEXT]	= M3UA_TAG_CONTEXT,
	[M3UA_P_AFFECTED]	= M3UA_TAG_AFFECTED,
	[M3UA_P_APPEARANCE]	= M3UA_TAG_APPEARANCE,
	[M3UA_P_MODE]		= M3UA_TAG_MODE,
	[M3UA_P_ERROR]		= M3UA_TAG_ERROR,
	[M3UA_P_STATUS]		= M3UA_TAG_STATUS,
	[M3UA_P_ASP_ID]		= M3UA_TAG_ASP_ID,
	[M3UA_P_USER_CAUSE]	= M3UA_TAG_USER_CAUSE,
	[M3UA_P_CONGESTION]	= M3UA_TAG_CONGESTION,
	[M3UA_P_KEY_ID]		= M3UA_TAG_KEY_ID,
	[M3UA_P_REG_STATUS]	= M3UA_TAG_REG_STATUS,
};

static unsigned int mandatory_params(u16 type)
{
	if (likely(type == M3UA_DATA))
		return BIT(M3UA_P_DATA);
	if (type == M3UA_ERR)
		return BIT(M3UA_P_ERROR);
	if (type == M3UA_NTFY)
		return BIT(M3UA_P_STATUS);
	if (type == M3UA_DUPU)
		return BIT(M3UA_P_AFFECTED) | BIT(M3UA_P_USER_CAUSE);
	return type >> 8 == M3UA_CLASS_SSNM ? BIT(M3UA_P_AFFECTED) : 0;
}

static bool has_right_size(enum m3ua_param param, u32 len)
{
	if (param == M3UA_P_DATA)
		return len >= M3UA_LABEL_SIZE;
	if (param < M3UA_P_APPEARANCE)
		return len && !(len % 4);
	return len == 4;
}

/* Takes the first parameter off @rest. The last may lack its padding. */
bool m3ua_next_param(struct tcap_view *rest, u16 *tag, struct tcap_view *value)
{
	u32 len;

	if (rest->len < 4)
		return false;
	len = tcap_get_be16(rest->data + 2);
	if (len < 4 || len > rest->len)
		return false;
	*tag = tcap_get_be16(rest->data);
	*value = (struct tcap_view){ rest->data + 4, len - 4 };

	len = (len + 3) & ~3U;
	if (len > rest->len)
		len = rest->len;
	rest->data += len;
	rest->len -= len;
	return true;
}

/* Reads a message's parameters, or those nested in one, in any order. */
enum m3ua_error m3ua_decode_params(struct tcap_view body, struct m3ua_msg *msg)
{
	struct tcap_view value;
	unsigned int param;
	u16 tag;

	msg->body = body;
	msg->present = 0;
	while (body.len) {
		msg->fault_at = body.data;
		if (!m3ua_next_param(&body, &tag, &value))
			return M3UA_ERR_FIELD;
		for (param = 0; param < __M3UA_P_CNT && tag_of_param[param] != tag; param++)
			;
		if (param == __M3UA_P_CNT)
			continue;
		if (m3ua_has(msg, param))
			return M3UA_ERR_PARAMETER;
		if (!has_right_size(param, value.len))
			return M3UA_ERR_FIELD;
		msg->present |= BIT(param);
		msg->params[param] = value;
	}
	return M3UA_OK;
}

/* @msg->type is set whatever the outcome, so that no Error answers an Error. */
enum m3ua_error m3ua_decode(struct tcap_view wire, struct m3ua_msg *msg)
{
	unsigned int class, type;
	enum m3ua_error error;
	u32 len;

	msg->fault_at = wire.data;
	msg->present = 0;
	msg->type = wire.len < 4 ? M3UA_DATA : tcap_get_be16(wire.data + 2);
	if (wire.len < M3UA_HEADER_SIZE)
		return M3UA_ERR_PROTOCOL;
	if (wire.data[0] != 1)
		return M3UA_ERR_VERSION;

	msg->fault_at += 2;
	class = wire.data[2];
	type = wire.data[3];
	if (class > M3UA_CLASS_RKM || !types_of_class[class].count)
		return M3UA_ERR_CLASS;
	if (type - types_of_class[class].first >= types_of_class[class].count)
		return M3UA_ERR_TYPE;

	/* The length and the message may disagree about the last padding. */
	msg->fault_at += 2;
	len = tcap_get_be32(wire.data + 4);
	if (unlikely(len != wire.len)) {
		if (len < M3UA_HEADER_SIZE || (len + 3) / 4 != (wire.len + 3) / 4)
			return M3UA_ERR_PROTOCOL;
		if (len < wire.len)
			wire.len = len;
	}

	error = m3ua_decode_params(tcap_view(wire.data + M3UA_HEADER_SIZE,
					     tcap_view_end(wire)), msg);
	if (error)
		return error;
	msg->fault_at = tcap_view_end(wire);
	return mandatory_params(msg->type) & ~msg->present ? M3UA_ERR_MISSING : M3UA_OK;
}
