/* SPDX-License-Identifier: MIT */
/* All that has been described. It only grows, and a later entry hides an earlier one. */
#ifndef MAP_CATALOGUE_H
#define MAP_CATALOGUE_H

#include "element.h"

#pragma GCC visibility push(hidden)

#define TYPES_MAX		1024
#define FIELDS_MAX_ALL		4096
#define MEMBERS_MAX		64	/* fields of one type */
#define ENTRIES_MAX		512
#define BUCKETS			256
#define CONTEXTS_MAX		256
#define CONTEXTS_OF_ENTRY	4
#define NAMES_SIZE		131072
#define NAME_MAX_LEN		71
#define DEPTH_MAX		16
#define VERSION_MAX		7
#define ALL_VERSIONS		0xfe	/* bit N is version N */

enum shape {
	SHAPE_SCALAR,
	SHAPE_SEQUENCE,
	SHAPE_SET,
	SHAPE_CHOICE,
	SHAPE_INSIDE,	/* a choice that is encoded into an OCTET STRING */
	SHAPE_TPDU,	/* a choice among the messages of TS 23.040 */
	SHAPE_LIST,
};

/* A field, or the name of a value or of a bit. A field's @number is its place in its type. */
struct member {
	__u64 key;
	const char *name;
	const struct type *type;
	__u64 bit;		/* for that place */
	__u32 tag;		/* or NO_TAG for its type's */
	__u32 own_tag;		/* that or its type's; NO_TAG for a choice without one */
	__s32 number;
	__u8 versions;
	bool optional;
};

struct type {
	__u64 key;
	const char *name;
	const struct scalar *scalar;
	const struct type *item;
	const struct member *members;
	unsigned int count;
	enum shape shape;
	__u32 tag;		/* NO_TAG for a choice */
	__s64 min, max;		/* of the length if @sized; else of an integer, or of bits */
	__u64 required[VERSION_MAX + 1];	/* a bit for each member */
	__u8 bare;		/* versions in which a parameter is its one field alone */
	__u8 depth;
	bool constructed;
	bool sized;
};

struct parameter {
	const struct type *type;
	bool optional;
};

/* An operation, an error or a kind of user information. Only operations have contexts. */
struct entry {
	__u64 key;
	const char *name;
	const char *family;
	enum tcap_rec_type role;
	__s32 digest;
	struct map_code code;
	__u64 contexts[CONTEXTS_OF_ENTRY];
	struct parameter argument, result;
	const struct entry *older_by_key, *older_by_code;	/* in their buckets */
	__u8 versions;
};

struct extent {
	unsigned int types, members, entries, contexts, names;
};

struct catalogue {
	struct extent used;
	const struct entry *by_key[BUCKETS], *by_code[BUCKETS];
	struct type types[TYPES_MAX];
	struct member members[FIELDS_MAX_ALL];
	struct entry entries[ENTRIES_MAX];
	struct map_context contexts[CONTEXTS_MAX];
	char names[NAMES_SIZE];
};

/* With the built-in descriptions in it. */
const struct catalogue *catalogue_get(void);
/* description.c: reads @text into the room behind *@used, and moves that on. */
int description_read(struct catalogue *catalogue, struct extent *used, const char *text,
		     struct map_fault *fault);

/* A result is found by its operation. */
const struct entry *entry_by_key(const struct map_context *context, enum tcap_rec_type role,
				 __u64 key);
const struct entry *entry_by_code(const struct map_context *context, enum tcap_rec_type role,
				  const struct tcap_ident *code);
bool entry_is_in(const struct entry *entry, const struct map_context *context);

static inline unsigned int published(const unsigned int *count)
{
	return __atomic_load_n(count, __ATOMIC_ACQUIRE);
}

static inline __u8 version_bit(const struct map_context *context)
{
	return 1 << context->version;
}

/* The text of map.def and cap.def. */
extern const char map_built_in[];

/* Tells most identifiers apart in one comparison. */
static inline __s32 ident_digest(const struct tcap_ident *ident)
{
	const __u8 *end = ident->oid + ident->oid_len;

	return ident->form == TCAP_CODE_OID && ident->oid_len > 1 ? end[-2] << 8 | end[-1] :
								    ident->value;
}

static inline bool same_ident(const struct tcap_ident *a, const struct tcap_ident *b)
{
	if (a->form != TCAP_CODE_OID)
		return a->value == b->value && a->form == b->form;
	return a->form == b->form && a->oid_len == b->oid_len &&
	       !memcmp(a->oid, b->oid, a->oid_len);
}

#pragma GCC visibility pop

#endif
