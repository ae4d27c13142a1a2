// SPDX-License-Identifier: MIT
/* From BER to a tree of fields. A description bounds how deep the recursion goes. */
#include "scalar.h"

/* NOLINTBEGIN(misc-no-recursion) */

static int decode_as(struct coder *c, const struct type *type, bool tagged,
		     const struct element *e, struct map_node *node);

/* The innermost place is the one that is kept. */
static int at(struct coder *c, int err, const __u8 *pos)
{
	if (c->value->fault.offset == MAP_NO_OFFSET)
		c->value->fault.offset = pos - c->start;
	return err;
}

static int not_ber(struct coder *c, const __u8 *pos)
{
	return at(c, faulty(c, "bad BER: a wrong tag or length"), pos);
}

static const struct member *alternative_of(const struct coder *c, const struct type *type,
					   __u32 tag);

static bool type_takes(const struct coder *c, const struct type *type, __u32 tag)
{
	return type->tag == NO_TAG ? !!alternative_of(c, type, tag) : type->tag == tag;
}

static inline bool member_takes(const struct coder *c, const struct member *member, __u32 tag)
{
	return (member->tag == NO_TAG ? type_takes(c, member->type, tag) : member->tag == tag) &&
	       member->versions & c->version;
}

static const struct member *alternative_of(const struct coder *c, const struct type *type,
					   __u32 tag)
{
	for (unsigned int i = 0; i < type->count; i++)
		if (member_takes(c, &type->members[i], tag))
			return &type->members[i];
	return NULL;
}

static int decode_unknown(struct coder *c, const struct element *e, struct map_node **link,
			  unsigned int number)
{
	struct map_node *node = value_numbered(c->value, link, UNKNOWN_PREFIX, number);
	char *text = node ? value_room(c->value, 2 * (e->end - e->start) + 1) : NULL;

	if (!text)
		return at(c, -EMSGSIZE, e->start);
	node->kind = MAP_UNKNOWN;
	node->text = value_keep(c->value, format_hex(e->start, e->end - e->start, text));
	return 0;
}

static int decode_member(struct coder *c, const struct member *member, const struct element *e,
			 struct map_node **link)
{
	struct map_node *node = value_node(c->value, link, member->name, member->key);
	int err = node ? decode_as(c, member->type, member->tag != NO_TAG, e, node) : -EMSGSIZE;

	return err ? value_fail_in(c->value, -at(c, err, e->start), member->name) : 0;
}

/* What matches no field that may still come is kept as it is. */
static int decode_fields(struct coder *c, const struct type *type, const __u8 *pos,
			 const __u8 *end, struct map_node *parent)
{
	__u64 missing = type->required[__builtin_ctz(c->version)], seen = 0;
	struct map_node **link = &parent->first;
	unsigned int first = 0, unknown = 0, i;
	const __u8 *gap = NULL;
	struct element e;
	int err;

	for (; pos < end; pos = e.end, link = &(*link)->next) {
		if (!element_read(pos, end, &e))
			return not_ber(c, pos);
		for (i = first; i < type->count; i++)
			if (member_takes(c, &type->members[i], e.tag) && !(seen >> i & 1))
				break;
		if (i == type->count) {
			err = decode_unknown(c, &e, link, ++unknown);
		} else {
			seen |= 1ULL << i;
			missing &= ~seen;
			first = type->shape == SHAPE_SET ? 0 : i + 1;
			err = decode_member(c, &type->members[i], &e, link);
		}
		if (err)
			return err;
		if (!gap && missing && (i == type->count || missing & ((1ULL << i) - 1)))
			gap = pos;
	}
	if (!missing)
		return 0;
	return value_fail_in(c->value, -at(c, faulty(c, "missing"), gap ?: end),
			     type->members[__builtin_ctzll(missing)].name);
}

static int decode_alternative(struct coder *c, const struct type *type, const struct element *e,
			      struct map_node *parent)
{
	const struct member *member = alternative_of(c, type, e->tag);

	return member ? decode_member(c, member, e, &parent->first) :
			decode_unknown(c, e, &parent->first, 1);
}

static int decode_items(struct coder *c, const struct type *type, const struct element *list,
			struct map_node *parent)
{
	struct map_node **link = &parent->first;
	unsigned int number = 0;
	struct element e;
	int err;

	parent->kind = MAP_LIST;
	for (const __u8 *pos = list->data; pos < list->data_end; pos = e.end) {
		if (!element_read(pos, list->data_end, &e))
			return not_ber(c, pos);
		if (!value_numbered(c->value, link, "", number++))
			return -EMSGSIZE;
		err = type->item->tag == NO_TAG || type->item->tag == e.tag ?
		      decode_as(c, type->item, false, &e, *link) : faulty(c, "a wrong tag");
		if (err)
			return value_fail_in(c->value, -at(c, err, pos), (*link)->name);
		link = &(*link)->next;
	}
	return 0;
}

static int decode_scalar(struct coder *c, const struct type *type, const struct element *e,
			 struct map_node *node)
{
	__s64 len = e->data_end - e->data;
	char *text;
	int done;

	if (type->sized && (len < type->min || len > type->max))
		return faulty(c, "%lld octets are not from %lld to %lld", len, type->min, type->max);
	text = value_room(c->value, 2 * len + TEXT_SLACK);
	done = text ? type->scalar->format(c, type, e->data, len, text) : -EMSGSIZE;
	if (done < 0)
		return done;
	node->kind = type->scalar->kind;
	node->text = value_keep(c->value, done);
	return 0;
}

static int decode_as(struct coder *c, const struct type *type, bool tagged,
		     const struct element *e, struct map_node *node)
{
	struct element inner;

	node->kind = MAP_GROUP;
	if (type->tag == NO_TAG && !tagged)
		return decode_alternative(c, type, e, node);
	if (e->constructed != type->constructed)
		return faulty(c, "it must be %s", type->constructed ? "constructed" : "primitive");
	switch (type->shape) {
	case SHAPE_SCALAR:
		return decode_scalar(c, type, e, node);
	case SHAPE_SEQUENCE:
	case SHAPE_SET:
		return decode_fields(c, type, e->data, e->data_end, node);
	case SHAPE_LIST:
		return decode_items(c, type, e, node);
	case SHAPE_TPDU:
		return tpdu_decode(c, e->data, e->data_end - e->data, node);
	default:
		if (!element_read_only(e->data, e->data_end, &inner))
			return at(c, faulty(c, "expected one element inside"), e->data);
		return decode_alternative(c, type, &inner, node);
	}
}

/* NOLINTEND(misc-no-recursion) */

int decode_parameter(struct coder *c, const struct type *type, const struct element *e,
		     struct map_node *node)
{
	int err;

	if (type->bare & c->version)
		err = decode_fields(c, type, e->start, e->end, node);
	else if (type_takes(c, type, e->tag))
		err = decode_as(c, type, false, e, node);
	else
		err = faulty(c, "a wrong tag");
	return err ? at(c, err, e->start) : 0;
}
