// SPDX-License-Identifier: GPL-2.0
/* M3UA; and MTP3 over M2UA and M2PA, which the module does not speak but captures often hold. */
#include "codec/m3ua.h"
#include "codec/sccp.h"
#include "dissect.h"

#define M2UA_DATA	0x0601
#define M2UA_TAG_DATA	0x0300
#define M2PA_DATA	0x0b01
#define M2PA_SIZE	17	/* with the octet of priority */

static const char *const *const m3ua_types[] = {
	[M3UA_CLASS_MGMT] = WORDS("err", "ntfy"),
	[M3UA_CLASS_TRANSFER] = WORDS("unknown", "data"),
	[M3UA_CLASS_SSNM] = WORDS("unknown", "duna", "dava", "daud", "scon", "dupu", "drst"),
	[M3UA_CLASS_ASPSM] = WORDS("unknown", "aspup", "aspdn", "beat", "aspup-ack", "aspdn-ack",
				   "beat-ack"),
	[M3UA_CLASS_ASPTM] = WORDS("unknown", "aspac", "aspia", "aspac-ack", "aspia-ack"),
	[M3UA_CLASS_RKM] = WORDS("unknown", "reg-req", "reg-rsp", "dereg-req", "dereg-rsp"),
};

static const char *const m3ua_faults[] = {
	[M3UA_ERR_VERSION] = "the version is not 1",
	[M3UA_ERR_CLASS] = "unknown message class",
	[M3UA_ERR_TYPE] = "unknown message type",
	[M3UA_ERR_PROTOCOL] = "the length is not that of the message",
	[M3UA_ERR_FIELD] = "a parameter has the wrong length",
	[M3UA_ERR_PARAMETER] = "a parameter is repeated",
	[M3UA_ERR_MISSING] = "a mandatory parameter is missing",
};

static const char *const word_keys[__M3UA_P_CNT] = {
	[M3UA_P_APPEARANCE] = "appearance",
	[M3UA_P_MODE] = "mode",
	[M3UA_P_ERROR] = "error",
	[M3UA_P_ASP_ID] = "asp_id",
	[M3UA_P_CONGESTION] = "congestion",
};

static void put_halves(struct json_object *json, const struct m3ua_msg *msg, enum m3ua_param param,
		       const char *high, const char *low)
{
	if (!m3ua_has(msg, param))
		return;
	json_set_number(json, high, m3ua_word(msg, param, 0) >> 16);
	json_set_number(json, low, m3ua_word(msg, param, 0) & 0xffff);
}

static void put_parameters(struct json_object *json, const struct m3ua_msg *msg)
{
	struct json_object *list, *entry;
	unsigned int i;

	for (i = 0; i < __M3UA_P_CNT; i++)
		if (word_keys[i] && m3ua_has(msg, i))
			json_set_number(json, word_keys[i], m3ua_word(msg, i, 0));
	put_halves(json, msg, M3UA_P_STATUS, "status_type", "status_info");
	put_halves(json, msg, M3UA_P_USER_CAUSE, "cause", "user");
	if (m3ua_has(msg, M3UA_P_CONTEXT)) {
		list = json_set(json, "context", json_object_new_array());
		for (i = 0; i < m3ua_words(msg, M3UA_P_CONTEXT); i++)
			json_append(list, json_object_new_int64(m3ua_word(msg, M3UA_P_CONTEXT, i)));
	}
	if (m3ua_has(msg, M3UA_P_AFFECTED)) {
		list = json_set(json, "affected", json_object_new_array());
		for (i = 0; i < m3ua_words(msg, M3UA_P_AFFECTED); i++) {
			entry = json_append(list, json_object_new_object());
			json_set_number(entry, "pc", m3ua_word(msg, M3UA_P_AFFECTED, i) & 0xffffff);
			json_set_number(entry, "wildcard",
					m3ua_word(msg, M3UA_P_AFFECTED, i) >> 24);
		}
	}
}

static void put_transfer(struct dissector *d, struct json_object *message, struct json_object *json,
			 const struct m3ua_label *label, struct tcap_view data)
{
	json_set_number(json, "opc", label->opc);
	json_set_number(json, "dpc", label->dpc);
	json_set_number(json, "si", label->si);
	json_set_number(json, "ni", label->ni);
	json_set_number(json, "priority", label->priority);
	json_set_number(json, "sls", label->sls);
	if (label->si == M3UA_SI_SCCP)
		dissect_sccp(d, message, data, label->opc, label->dpc);
	else
		json_set_hex(json, "data", data.data, data.len);
}

void dissect_m3ua(struct dissector *d, struct json_object *message, struct tcap_view wire)
{
	const char *const *types = NULL;
	struct json_object *json;
	struct m3ua_label label;
	enum m3ua_error error;
	struct tcap_view data;
	struct m3ua_msg msg;

	error = m3ua_decode(wire, &msg);
	if (wire.len >= 4 && msg.type >> 8 <= M3UA_CLASS_RKM)
		types = m3ua_types[msg.type >> 8];
	json = json_set(message, "m3ua",
			json_typed(types ? word_of(types, msg.type & 0xff) : "unknown"));
	if (error) {
		dissect_fault(d, message, "m3ua", msg.fault_at, "%s",
			      error < ARRAY_SIZE(m3ua_faults) && m3ua_faults[error] ?
			      m3ua_faults[error] : "faulty");
		return;
	}
	put_parameters(json, &msg);
	if (msg.type == M3UA_DATA) {
		data = m3ua_get_data(&msg, &label);
		put_transfer(d, message, json, &label, data);
	}
}

static u32 get_le24(const u8 *from)
{
	return from[0] | from[1] << 8 | from[2] << 16;
}

static bool is_unitdata(const u8 *from)
{
	return (from[0] == SCCP_UDT || from[0] == SCCP_XUDT) && (from[1] & 0x7f) <= 1;
}

/* Q.704 2.2 and T1.111.4. A label has no mark of its format; Japan's is never guessed. */
static unsigned int label_size(const struct dissector *d, struct tcap_view wire)
{
	if (d->pc_format != TCAP_UNSET)
		return (2 * pc_format_bits(d->pc_format) + 4 + 7) / 8;
	if (d->layout == TCAP_VARIANT_ANSI)
		return 7;
	/* Whether a UDT or XUDT and its class stand behind the longer label only. */
	if (wire.len > 10 && (wire.data[0] & 0xf) == M3UA_SI_SCCP && !is_unitdata(wire.data + 5) &&
	    is_unitdata(wire.data + 8))
		return 7;
	return 4;
}

void dissect_mtp3(struct dissector *d, struct json_object *message, struct tcap_view wire)
{
	struct json_object *json = json_set(message, "mtp3", json_object_new_object());
	unsigned int size = label_size(d, wire);
	const u8 *from = wire.data + 1;
	struct m3ua_label label;

	if (wire.len <= size) {
		dissect_fault(d, message, "mtp3", tcap_view_end(wire), "the label is cut short");
		return;
	}
	if (size == 4)
		label = (struct m3ua_label){ get_le24(from + 1) >> 6 & 0x3fff,
					     get_le24(from) & 0x3fff, .sls = from[3] >> 4 };
	else if (size == 5)
		label = (struct m3ua_label){ get_le24(from + 2) & 0xffff, get_le24(from) & 0xffff,
					     .sls = from[4] & 0xf };
	else
		label = (struct m3ua_label){ get_le24(from + 3), get_le24(from), .sls = from[6] };
	label.si = wire.data[0] & 0xf;
	label.priority = wire.data[0] >> 4 & 3;
	label.ni = wire.data[0] >> 6;
	put_transfer(d, message, json, &label, tcap_view(from + size, tcap_view_end(wire)));
}

void dissect_m2ua(struct dissector *d, struct json_object *message, struct tcap_view wire)
{
	struct tcap_view rest, value;
	u16 tag;

	if (wire.len < M3UA_HEADER_SIZE || tcap_get_be16(wire.data + 2) != M2UA_DATA)
		return;
	rest = tcap_view(wire.data + M3UA_HEADER_SIZE, tcap_view_end(wire));
	while (m3ua_next_param(&rest, &tag, &value)) {
		if (tag == M2UA_TAG_DATA) {
			dissect_mtp3(d, message, value);
			return;
		}
	}
}

void dissect_m2pa(struct dissector *d, struct json_object *message, struct tcap_view wire)
{
	if (wire.len > M2PA_SIZE && tcap_get_be16(wire.data + 2) == M2PA_DATA)
		dissect_mtp3(d, message, tcap_view(wire.data + M2PA_SIZE, tcap_view_end(wire)));
}
