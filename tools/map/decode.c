// SPDX-License-Identifier: MIT
/* From BER to a tree of fields. A description bounds how deep the recursion goes. */
#include "scalar.h"

/* NOLINTBEGIN(misc-no-recursion) */

static int decode_group(struct coder *c, const struct type *type, bool tagged,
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

static int wrong_form(struct coder *c, const struct type *type)
{
	return faulty(c, "it must be %s", type->constructed ? "constructed" : "primitive");
}

static const struct member *alternative_of(const struct coder *c, const struct type *type,
					   __u32 tag);

static inline bool type_takes(const struct coder *c, const struct type *type, __u32 tag)
{
	return type->tag == NO_TAG ? !!alternative_of(c, type, tag) : type->tag == tag;
}

static inline bool member_takes(const struct coder *c, const struct member *member, __u32 tag)
{
	return (member->own_tag == tag ||
		(member->own_tag == NO_TAG && alternative_of(c, member->type, tag))) &&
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
	node->len = format_hex(e->start, e->end - e->start, text);
	node->text = value_keep(c->value, node->len);
	return 0;
}

static __always_inline int decode_scalar(struct coder *c, const struct type *type,
					 const struct element *e, struct map_node *node)
{
	__s64 len = e->data_end - e->data;
	char *text;
	int done;

	if ((len < type->min || len > type->max) && type->sized)
		return faulty(c, "%lld octets are not from %lld to %lld", len,
			      type->min, type->max);
	text = value_room(c->value, 2 * len + TEXT_SLACK);
	done = text ? type->scalar->format(c, type, e->data, len, text) : -EMSGSIZE;
	if (done < 0)
		return done;
	node->kind = type->scalar->kind;
	node->len = done;
	node->text = value_keep(c->value, done);
	return 0;
}

static __always_inline int decode_as(struct coder *c, const struct type *type, bool tagged,
				     const struct element *e, struct map_node *node)
{
	if (e->constructed != type->constructed && (tagged || type->tag != NO_TAG))
		return wrong_form(c, type);
	return type->scalar ? decode_scalar(c, type, e, node) :
			      decode_group(c, type, tagged, e, node);
}

static __always_inline int decode_member(struct coder *c, const struct member *member,
					 const struct element *e, struct map_node **link)
{
	struct map_node *node = value_node(c->value, link, member->name, member->key);
	int err = node ? decode_as(c, member->type, member->tag != NO_TAG, e, node) : -EMSGSIZE;

	return err ? value_fail_in(c->value, -at(c, err, e->start), member->name) : 0;
}

static int lacks(struct coder *c, const struct type *type, __u64 missing, const __u8 *pos)
{
	return value_fail_in(c->value, -at(c, faulty(c, "missing"), pos),
			     type->members[__builtin_ctzll(missing)].name);
}

/* What matches no field that may still come is kept as it is. */
static int decode_fields(struct coder *c, const struct type *type, const __u8 *pos,
			 const __u8 *end, struct map_node *parent)
{
	__u64 required = type->required[__builtin_ctz(c->version)], seen = 0;
	struct map_node **link = &parent->first;
	const struct member *first = type->members, *last = first + type->count, *member;
	unsigned int unknown = 0;
	struct element e;
	int err;

	for (; pos < end; pos = e.end, link = &(*link)->next) {
		if (!element_read(pos, end, &e))
			return not_ber(c, pos);
		for (member = first; member < last; member++)
			if (member_takes(c, member, e.tag) && !(seen & member->bit))
				break;
		if (member == last) {
			err = decode_unknown(c, &e, link, ++unknown);
		} else {
			if (type->shape == SHAPE_SEQUENCE) {
				if (member != first && required & ~seen & (member->bit - 1))
					return lacks(c, type, required & ~seen, pos);
				first = member + 1;
			}
			seen |= member->bit;
			err = decode_member(c, member, &e, link);
		}
		if (err)
			return err;
	}
	return required & ~seen ? lacks(c, type, required & ~seen, end) : 0;
}

static int decode_alternative(struct coder *c, const struct type *type, const struct element *e,
			      struct map_node *parent)
{
	const struct member *member = alternative_of(c, type, e->tag);

	return member ? decode_member(c, member, e, &parent->first) :
			decode_unknown(c, e, &parent->first, 1);
}

static __noinline int decode_items(struct coder *c, const struct type *type,
				   const struct element *list, struct map_node *parent)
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

static int decode_group(struct coder *c, const struct type *type, bool tagged,
			const struct element *e, struct map_node *node)
{
	struct element inner;

	node->kind = MAP_GROUP;
	if (type->tag == NO_TAG && !tagged)
		return decode_alternative(c, type, e, node);
	switch (type->shape) {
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
	struct element around = *e;
	int err;

	if (type->bare & c->version) {
		around.data = e->start;
		around.data_end = e->end;
	} else if (!type_takes(c, type, e->tag)) {
		return at(c, faulty(c, "a wrong tag"), e->start);
	} else if (type->tag != NO_TAG && e->constructed != type->constructed) {
		return at(c, wrong_form(c, type), e->start);
	}
	err = decode_group(c, type, false, &around, node);
	return err ? at(c, err, e->start) : 0;
}
