/* SPDX-License-Identifier: GPL-2.0 */
/* Takes a packet apart, layer by layer, into one JSON object for each message in it. */
#ifndef TCAPCTL_DISSECT_H
#define TCAPCTL_DISSECT_H

#include "codec/sccp.h"
#include "codec/tcap.h"
#include "tcapctl/json.h"
#include "tcapctl/objects/field.h"

#define FRAGMENTS_MAX		64	/* unfinished messages of each layer */
#define REASSEMBLED_MAX		65536

enum protocol {
	LAYER_AUTO,
	LAYER_TCAP,
	LAYER_SCCP,
	LAYER_MTP3,
	LAYER_M3UA,
	LAYER_SCTP,
	LAYER_IP,
	LAYER_ETHERNET,
	LAYER_SLL,
	LAYER_SLL2,
	LAYER_LOOPBACK,
	/* These only a capture names. */
	LAYER_MTP2,
	LAYER_MTP2_PSEUDO,
	LAYER_M2UA,
	LAYER_M2PA,
	LAYER_ERF,
	LAYER_EXPORTED,
};

/* A message that is coming in pieces. A free one has no @data. */
struct fragments {
	u64 key;
	u32 next;	/* the number that the next piece must have */
	u32 len;
	u8 *data;
};

struct reassembly {
	struct fragments slots[FRAGMENTS_MAX];
	unsigned int victim;
};

/**
 * struct dissector - the state of a run
 * @layout: enum tcap_variant of SCCP's addresses, or TCAP_UNSET to guess
 * @pc_format: enum tcap_pc_format, or TCAP_UNSET to guess
 * @emit: gets each message, and frees it
 * @context: for @emit
 * @unitdata: sees each whole SCCP message first, with its label; may be NULL
 * @chunks: SCTP's unfinished messages
 * @segments: SCCP's
 * @joined: the last message that was made of segments
 * @octets: what offsets count from: the packet, or what was reassembled
 * @fault_at: in @octets, if the message has a "fault"
 */
struct dissector {
	u32 layout;
	u32 pc_format;
	void (*emit)(struct dissector *d, struct json_object *message);
	void *context;
	void (*unitdata)(struct dissector *d, struct json_object *message,
			 const struct sccp_msg *msg, u32 opc, u32 dpc);
	struct reassembly chunks;
	struct reassembly segments;
	void *joined;
	struct tcap_view octets;
	const u8 *fault_at;
};

/* packet.c. Each message starts as a copy of @start. */
void dissect(struct dissector *d, enum protocol layer, struct tcap_view packet,
	     struct json_object *start);
void dissector_free(struct dissector *d);
/* Only the first fault of a message is kept. */
__printf(5, 6) void dissect_fault(struct dissector *d, struct json_object *message,
				  const char *layer, const u8 *at, const char *fmt, ...);

/* link.c */
/* Of libpcap's DLT_; LAYER_AUTO if it is not known. */
enum protocol layer_of_link_type(int link_type);
/* Takes a capture's own headers, and MTP2, off. LAYER_AUTO if no message is inside. */
enum protocol link_unwrap(enum protocol layer, struct tcap_view *frame);

static inline struct tcap_view view_after(struct tcap_view view, u32 len)
{
	return tcap_view(view.data + MIN(len, view.len), tcap_view_end(view));
}

/* These add their own layer and those above it to @message. */
void dissect_m3ua(struct dissector *d, struct json_object *message, struct tcap_view wire);
void dissect_m2ua(struct dissector *d, struct json_object *message, struct tcap_view wire);
void dissect_m2pa(struct dissector *d, struct json_object *message, struct tcap_view wire);
void dissect_mtp3(struct dissector *d, struct json_object *message, struct tcap_view wire);
/* @opc and @dpc are 0 if there is no routing label. */
void dissect_sccp(struct dissector *d, struct json_object *message, struct tcap_view wire,
		  u32 opc, u32 dpc);
void dissect_tcap(struct dissector *d, struct json_object *message, struct tcap_view wire);

/* reassembly.c */
u64 reassembly_hash(u64 key, const void *data, size_t len);
/*
 * Adds the piece numbered @number; one out of turn is ignored. After the @last,
 * returns the whole message for the caller to free. Until then its data is NULL.
 */
struct tcap_view reassembly_add(struct reassembly *r, u64 key, u32 number, bool first, bool last,
				struct tcap_view piece);
void reassembly_free(struct reassembly *r);

#endif
