/* SPDX-License-Identifier: GPL-2.0 */
/* M3UA messages (RFC 4666 section 3). */
#ifndef TCAP_CODEC_M3UA_H
#define TCAP_CODEC_M3UA_H

#include "env.h"

#define M3UA_PPID		3
#define M3UA_PORT		2905
#define M3UA_HEADER_SIZE	8
#define M3UA_LABEL_SIZE		12
#define M3UA_SI_SCCP		3

/* The class in the high octet and the type in the low. */
enum m3ua_type {
	M3UA_ERR		= 0x0000,
	M3UA_NTFY		= 0x0001,
	M3UA_DATA		= 0x0101,
	M3UA_DUNA		= 0x0201,
	M3UA_DAVA		= 0x0202,
	M3UA_DAUD		= 0x0203,
	M3UA_SCON		= 0x0204,
	M3UA_DUPU		= 0x0205,
	M3UA_DRST		= 0x0206,
	M3UA_ASPUP		= 0x0301,
	M3UA_ASPDN		= 0x0302,
	M3UA_BEAT		= 0x0303,
	M3UA_ASPUP_ACK		= 0x0304,
	M3UA_ASPDN_ACK		= 0x0305,
	M3UA_BEAT_ACK		= 0x0306,
	M3UA_ASPAC		= 0x0401,
	M3UA_ASPIA		= 0x0402,
	M3UA_ASPAC_ACK		= 0x0403,
	M3UA_ASPIA_ACK		= 0x0404,
	M3UA_REG_REQ		= 0x0901,
	M3UA_REG_RSP		= 0x0902,
	M3UA_DEREG_REQ		= 0x0903,
	M3UA_DEREG_RSP		= 0x0904,
};

enum m3ua_class {
	M3UA_CLASS_MGMT,
	M3UA_CLASS_TRANSFER,
	M3UA_CLASS_SSNM,
	M3UA_CLASS_ASPSM,
	M3UA_CLASS_ASPTM,
	M3UA_CLASS_RKM = 9,
};

enum m3ua_tag {
	M3UA_TAG_INFO		= 0x0004,
	M3UA_TAG_CONTEXT	= 0x0006,
	M3UA_TAG_DIAGNOSTIC	= 0x0007,
	M3UA_TAG_HEARTBEAT	= 0x0009,
	M3UA_TAG_MODE		= 0x000b,
	M3UA_TAG_ERROR		= 0x000c,
	M3UA_TAG_STATUS		= 0x000d,
	M3UA_TAG_ASP_ID		= 0x0011,
	M3UA_TAG_AFFECTED	= 0x0012,
	M3UA_TAG_APPEARANCE	= 0x0200,
	M3UA_TAG_USER_CAUSE	= 0x0204,
	M3UA_TAG_CONGESTION	= 0x0205,
	M3UA_TAG_ROUTING_KEY	= 0x0207,
	M3UA_TAG_REG_RESULT	= 0x0208,
	M3UA_TAG_KEY_ID		= 0x020a,
	M3UA_TAG_DPC		= 0x020b,
	M3UA_TAG_DATA		= 0x0210,
	M3UA_TAG_REG_STATUS	= 0x0212,
};

/* RFC 4666 3.8.1. */
enum m3ua_error {
	M3UA_OK,
	M3UA_ERR_VERSION	= 0x01,
	M3UA_ERR_CLASS		= 0x03,
	M3UA_ERR_TYPE		= 0x04,
	M3UA_ERR_MODE		= 0x05,
	M3UA_ERR_UNEXPECTED	= 0x06,
	M3UA_ERR_PROTOCOL	= 0x07,
	M3UA_ERR_STREAM		= 0x09,
	M3UA_ERR_BLOCKED	= 0x0d,
	M3UA_ERR_ASP_ID_NEEDED	= 0x0e,
	M3UA_ERR_ASP_ID		= 0x0f,
	M3UA_ERR_VALUE		= 0x11,
	M3UA_ERR_FIELD		= 0x12,
	M3UA_ERR_PARAMETER	= 0x13,
	M3UA_ERR_STATUS_UNKNOWN	= 0x14,
	M3UA_ERR_APPEARANCE	= 0x15,
	M3UA_ERR_MISSING	= 0x16,
	M3UA_ERR_CONTEXT	= 0x19,
	M3UA_ERR_NO_AS		= 0x1a,
};

/* RFC 4666 3.8.2: the status type in the high half. */
enum m3ua_status {
	M3UA_AS_INACTIVE	= 0x10002,
	M3UA_AS_ACTIVE		= 0x10003,
	M3UA_AS_PENDING		= 0x10004,
	M3UA_TOO_FEW_ASPS	= 0x20001,
	M3UA_ALTERNATE_ACTIVE	= 0x20002,
	M3UA_ASP_FAILURE	= 0x20003,
};

/* The parameters that we read. Others are skipped. */
enum m3ua_param {
	M3UA_P_DATA,
	M3UA_P_CONTEXT,		/* a list of words */
	M3UA_P_AFFECTED,	/* likewise */
	M3UA_P_APPEARANCE,	/* this and the rest are one word */
	M3UA_P_MODE,
	M3UA_P_ERROR,
	M3UA_P_STATUS,
	M3UA_P_ASP_ID,
	M3UA_P_USER_CAUSE,
	M3UA_P_CONGESTION,
	M3UA_P_KEY_ID,
	M3UA_P_REG_STATUS,
	__M3UA_P_CNT
};

/* A parameter's value is only set if m3ua_has() it. */
struct m3ua_msg {
	struct tcap_view body;
	const u8 *fault_at;
	u16 type;		/* enum m3ua_type */
	u16 present;
	struct tcap_view params[__M3UA_P_CNT];
};

/* The routing label and service information of a DATA message. */
struct m3ua_label {
	u32 opc;
	u32 dpc;
	u8 si;
	u8 ni;
	u8 priority;
	u8 sls;
};

static inline bool m3ua_has(const struct m3ua_msg *msg, enum m3ua_param param)
{
	return msg->present & BIT(param);
}

static inline unsigned int m3ua_words(const struct m3ua_msg *msg, enum m3ua_param param)
{
	return m3ua_has(msg, param) ? msg->params[param].len / 4 : 0;
}

static inline u32 m3ua_word(const struct m3ua_msg *msg, enum m3ua_param param, size_t i)
{
	return tcap_get_be32(msg->params[param].data + 4 * i);
}

enum m3ua_error m3ua_decode(struct tcap_view wire, struct m3ua_msg *msg);
enum m3ua_error m3ua_decode_params(struct tcap_view body, struct m3ua_msg *msg);
bool m3ua_next_param(struct tcap_view *rest, u16 *tag, struct tcap_view *value);

/* The usual DATA: a routing context at most, then the data. Else m3ua_decode() is needed. */
static __always_inline bool m3ua_decode_plain_data(struct tcap_view wire, struct m3ua_msg *msg)
{
	const u8 *pos = wire.data + M3UA_HEADER_SIZE;
	u32 left = wire.len - M3UA_HEADER_SIZE, len;

	if (wire.len < M3UA_HEADER_SIZE + 8 + 4 + M3UA_LABEL_SIZE ||
	    tcap_get_be32(wire.data) != (1 << 24 | M3UA_DATA) ||
	    tcap_get_be32(wire.data + 4) != wire.len)
		return false;
	msg->type = M3UA_DATA;
	msg->present = BIT(M3UA_P_DATA);
	if (tcap_get_be32(pos) == (M3UA_TAG_CONTEXT << 16 | 8)) {
		msg->present |= BIT(M3UA_P_CONTEXT);
		msg->params[M3UA_P_CONTEXT] = (struct tcap_view){ pos + 4, 4 };
		pos += 8;
		left -= 8;
	}
	len = tcap_get_be16(pos + 2);
	msg->params[M3UA_P_DATA] = (struct tcap_view){ pos + 4, len - 4 };
	return tcap_get_be16(pos) == M3UA_TAG_DATA && ((len + 3) & ~3U) == left &&
	       len >= 4 + M3UA_LABEL_SIZE;
}

/* Returns the user part's message in a decoded DATA message. */
static inline struct tcap_view m3ua_get_data(const struct m3ua_msg *msg,
					     struct m3ua_label *label)
{
	struct tcap_view value = msg->params[M3UA_P_DATA];
	const u8 *from = value.data;

	*label = (struct m3ua_label){
		tcap_get_be32(from), tcap_get_be32(from + 4),
		from[8], from[9], from[10], from[11],
	};
	return tcap_view(from + M3UA_LABEL_SIZE, tcap_view_end(value));
}

/*
 * Messages are written forwards, into a buffer that the caller has sized. Each
 * function takes the position to write at and returns the next one.
 */
static inline u8 *m3ua_open(u8 *pos, enum m3ua_type type)
{
	tcap_put_be32(pos, 1 << 24 | type);
	return pos + M3UA_HEADER_SIZE;
}

/* Returns the size of the message that was opened at @start. */
static inline unsigned int m3ua_close(u8 *start, const u8 *pos)
{
	tcap_put_be32(start + 4, pos - start);
	return pos - start;
}

/* Makes a parameter of the value between @start + 4 and @pos. */
static inline u8 *m3ua_wrap(u8 *start, enum m3ua_tag tag, u8 *pos)
{
	tcap_put_be32(start, tag << 16 | (pos - start));
	while ((pos - start) % 4)
		*pos++ = 0;
	return pos;
}

static inline u8 *m3ua_put_word(u8 *pos, enum m3ua_tag tag, u32 word)
{
	tcap_put_be32(pos, tag << 16 | 8);
	tcap_put_be32(pos + 4, word);
	return pos + 8;
}

static inline u8 *m3ua_put(u8 *pos, enum m3ua_tag tag, struct tcap_view value)
{
	memcpy(pos + 4, value.data, value.len);
	return m3ua_wrap(pos, tag, pos + 4 + value.len);
}

static inline u8 *m3ua_put_label(u8 *pos, const struct m3ua_label *label)
{
	tcap_put_be32(pos, label->opc);
	tcap_put_be32(pos + 4, label->dpc);
	pos[8] = label->si;
	pos[9] = label->ni;
	pos[10] = label->priority;
	pos[11] = label->sls;
	return pos + M3UA_LABEL_SIZE;
}

#endif
