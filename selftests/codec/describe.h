/* SPDX-License-Identifier: GPL-2.0 */
/* What the codec read, as text that leaves out nothing. */
#ifndef SELFTESTS_CODEC_DESCRIBE_H
#define SELFTESTS_CODEC_DESCRIBE_H

#include "codec/sccp.h"
#include "codec/tcap.h"
#include "lib/bytes.h"
#include "lib/text.h"

/* The most that fit, at five octets each, and a faulty one. */
#define DECODED_COMPONENTS_MAX	(BYTES_MAX / 5 + 1)

/* A message read as far as its first fault, in any portion. */
struct decoded {
	struct tcap_pdu pdu;
	struct tcap_portion portion;
	struct tcap_comp comps[DECODED_COMPONENTS_MAX];
	unsigned int count;
	enum tcap_fault pdu_fault;
	enum tcap_fault portion_fault;
	enum tcap_fault comp_fault;
};

/* Returns whether the message is faultless. */
bool decode_tcap(const struct tcap_syntax *syntax, struct tcap_view wire,
		 struct decoded *msg);
/* Returns a view into @buf, without data if the message does not fit. */
struct tcap_view encode_tcap(const struct tcap_syntax *syntax, const struct decoded *msg,
			     u8 *buf, size_t size);

void describe_tid(struct text *text, struct tcap_tid tid);
void describe_value(struct text *text, const struct tcap_value *value);
void describe_component(struct text *text, const struct tcap_comp *comp);
void describe_tcap(struct text *text, const struct decoded *msg);
void describe_addr(struct text *text, struct sccp_format format,
		   const struct sccp_addr *addr);
const char *sccp_type_name(enum sccp_type type);
void describe_sccp(struct text *text, struct sccp_format format,
		   const struct sccp_msg *msg);

/* A copy on the heap, where the sanitizer sees one octet too many being read. */
struct tcap_view exact_copy(const struct bytes *from);
void free_copy(struct tcap_view copy);

#endif
