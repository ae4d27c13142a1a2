/* SPDX-License-Identifier: GPL-2.0 */
/* Connectionless SCCP messages, and those of its management (Q.713, T1.112.3). */
#ifndef TCAP_CODEC_SCCP_H
#define TCAP_CODEC_SCCP_H

#include "sccp_addr.h"

/* Each returned message has the type after that of the original. */
enum sccp_type {
	SCCP_UDT	= 0x09,
	SCCP_UDTS	= 0x0a,
	SCCP_XUDT	= 0x11,
	SCCP_XUDTS	= 0x12,
	SCCP_LUDT	= 0x13,
	SCCP_LUDTS	= 0x14,
};

/* Q.713 3.12. */
enum sccp_cause {
	SCCP_NO_TRANSLATION_NATURE,
	SCCP_NO_TRANSLATION,
	SCCP_SUBSYSTEM_CONGESTION,
	SCCP_SUBSYSTEM_FAILURE,
	SCCP_UNEQUIPPED_USER,
	SCCP_MTP_FAILURE,
	SCCP_NETWORK_CONGESTION,
	SCCP_UNQUALIFIED,
	SCCP_TRANSPORT_ERROR,
	SCCP_LOCAL_ERROR,
	SCCP_NO_REASSEMBLY,
	SCCP_FAILURE,
	SCCP_HOP_VIOLATION,
	SCCP_NO_SEGMENTATION,
	SCCP_SEGMENTATION_FAILURE,
};

#define SCCP_SSN_MANAGEMENT	1
#define SCCP_SEGMENTS_MAX	16
#define SCCP_HOPS_MAX		15
/* What a message needs beside its data: fixed part, addresses, optional part. */
#define SCCP_OVERHEAD_MAX	(11 + 2 * (1 + SCCP_ADDR_MAX) + 2 + 6 + 3 + 1)

struct sccp_segment {
	u32 reference;
	u8 remaining;
	bool first;
	bool sequence;		/* the class that the whole message asked for */
};

struct sccp_msg {
	struct sccp_addr called;
	struct sccp_addr calling;
	struct tcap_view data;
	struct sccp_segment segment;
	u8 type;		/* enum sccp_type */
	u8 cause;		/* of a returned message: enum sccp_cause */
	u8 hops;		/* not in UDT and UDTS */
	u8 importance;
	bool sequence;		/* class 1 */
	bool return_on_error;
	bool has_importance;
	bool segmented;
};

static inline bool sccp_is_returned(u8 type)
{
	return type == SCCP_UDTS || type == SCCP_XUDTS || type == SCCP_LUDTS;
}

/* Returns 0, -EOPNOTSUPP for another type, or -EBADMSG and sets @fault_at. */
int sccp_decode(struct sccp_format format, struct tcap_view wire, struct sccp_msg *msg,
		const u8 **fault_at);
unsigned int sccp_overhead(struct sccp_format format, const struct sccp_msg *msg);
unsigned int sccp_capacity(struct sccp_format format, const struct sccp_msg *msg,
			   unsigned int limit);
unsigned int sccp_encode(struct sccp_format format, const struct sccp_msg *msg, u8 *to);

enum scmg_type {
	SCMG_SSA = 1,
	SCMG_SSP,
	SCMG_SST,
	SCMG_SOR,
	SCMG_SOG,
	SCMG_SSC,
};

#define SCMG_MSG_MAX	7

struct scmg_msg {
	u32 pc;
	u8 type;		/* enum scmg_type */
	u8 ssn;
	u8 level;		/* SSC */
};

bool scmg_decode(struct sccp_format format, struct tcap_view data, struct scmg_msg *msg);
unsigned int scmg_encode(struct sccp_format format, const struct scmg_msg *msg, u8 *to);

#endif
