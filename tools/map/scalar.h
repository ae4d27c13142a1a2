/* SPDX-License-Identifier: MIT */
/* The kinds of field that are one string. */
#ifndef MAP_SCALAR_H
#define MAP_SCALAR_H

#include "catalogue.h"
#include "value.h"

#pragma GCC visibility push(hidden)

/* Only what is shown in hex may be longer than this. */
#define SCALAR_MAX	255
/* A formatter has room for twice the octets and this. */
#define TEXT_SLACK	1024

/* The state of encoding or decoding one parameter. */
struct coder {
	struct map_value *value;
	__u8 version;		/* its bit */
	__u8 coding;		/* the last data coding scheme */
	size_t text_len;	/* of the text that a scalar is parsing */
	const __u8 *start;
	__u8 *pos;		/* at most TCAP_WIRE_MAX from @start before each element */
};

/**
 * struct scalar - how one kind is written
 * @name: in a description
 * @parse: writes the contents at @c->pos, and returns their length
 * @format: returns the length of the text
 * @plan: a number's layout
 * @kind: what a decoded field has
 * @tag: the universal one
 */
struct scalar {
	const char *name;
	int (*parse)(struct coder *c, const struct type *type, const char *text);
	int (*format)(struct coder *c, const struct type *type, const __u8 *data, size_t len,
		      char *text);
	const struct plan *plan;
	enum map_kind kind;
	enum universal_tag tag;
};

/* scalar.c */
extern const struct scalar scalar_integer, scalar_boolean, scalar_null, scalar_octets,
	scalar_opaque, scalar_oid, scalar_enum, scalar_bits;
/* number.c */
extern const struct scalar scalar_tbcd, scalar_address, scalar_called, scalar_calling,
	scalar_redirecting, scalar_location, scalar_generic, scalar_ansi_digits, scalar_cause,
	scalar_cell;
/* ussd.c */
extern const struct scalar scalar_coding, scalar_ussd;

#define refuse(c, ...)	value_fail((c)->value, EINVAL, __VA_ARGS__)
#define faulty(c, ...)	value_fail((c)->value, EBADMSG, __VA_ARGS__)

int parse_hex(struct coder *c, const char *text, __u8 *octets, size_t size);
int format_hex(const __u8 *data, size_t len, char *text);
/* Decimal or 0x; it moves *@text on. */
bool take_integer(const char **text, __s64 *number);
int parse_integer(struct coder *c, const char *text, __s64 min, __s64 max, __s64 *number);
/* 0 or 1. */
int parse_truth(struct coder *c, const char *text);
/* The scheme that a USSD string needs. */
const char *ussd_coding_for(const char *text);

/* encode.c and decode.c. A parameter is a sequence, set or choice. */
int encode_parameter(struct coder *c, const struct type *type, struct map_node *node);
/* Checks that each field inside @node is one of @type's. */
int encode_check_names(struct coder *c, const struct type *type, const struct map_node *node);
int decode_parameter(struct coder *c, const struct type *type, const struct element *e,
		     struct map_node *node);

/* sms_encode.c and sms_decode.c. They write and read the contents of the OCTET STRING. */
int tpdu_encode(struct coder *c, const struct type *type, const struct map_node *node);
int tpdu_decode(struct coder *c, const __u8 *data, size_t len, struct map_node *node);

#pragma GCC visibility pop

#endif
