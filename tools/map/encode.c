// SPDX-License-Identifier: MIT
/* From a tree of fields to BER. A description bounds how deep the recursion goes. */
#include <stdlib.h>

#include "scalar.h"

/* NOLINTBEGIN(misc-no-recursion) */

static int encode_group(struct coder *c, const struct type *type, __u32 tag, struct map_node *node);

static inline int check_room(struct coder *c)
{
	if (c->pos - c->start <= TCAP_WIRE_MAX)
		return 0;
	return value_fail(c->value, EMSGSIZE, "more than %d octets", TCAP_WIRE_MAX);
}

static inline int within(struct coder *c, int err, const char *name)
{
	return err < 0 ? value_fail_in(c->value, -err, name) : 0;
}

/* One of this version if there is one, and otherwise one of another. */
static inline const struct member *member_of(const struct coder *c, const struct type *type,
					     const struct map_node *node)
{
	const struct member *member, *found = NULL;

	for (member = type->members; member < type->members + type->count; member++) {
		if (member->key != node->key)
			continue;
		if (member->versions & c->version)
			return member;
		found = member;
	}
	return found;
}

static int no_such_field(struct coder *c, const struct map_node *node)
{
	return within(c, refuse(c, "no such field"), node->name);
}

int encode_check_names(struct coder *c, const struct type *type, const struct map_node *node)
{
	if (*node->text)
		return refuse(c, "it has fields, and no value of its own");
	for (node = node->first; node; node = node->next)
		if (!member_of(c, type, node))
			return no_such_field(c, node);
	return 0;
}

static bool is_unknown(const struct map_node *node)
{
	return !strncmp(node->name, UNKNOWN_PREFIX, strlen(UNKNOWN_PREFIX) - 1) &&
	       strspn(node->name + strlen(UNKNOWN_PREFIX) - 1, "-_0123456789");
}

static int encode_unknown(struct coder *c, const struct map_node *node)
{
	int len = parse_hex(c, node->text, c->pos, c->start + TCAP_WIRE_MAX + 16 - c->pos);
	struct element e;

	if (len >= 0 && (node->first || !element_read_only(c->pos, c->pos + len, &e)))
		len = refuse(c, "expected one whole BER element");
	if (len < 0)
		return within(c, len, node->name);
	c->pos += len;
	return check_room(c);
}

/* They keep their place behind the field that they followed. */
static int encode_unknown_run(struct coder *c, const struct map_node *node)
{
	int err = 0;

	for (; node && node->kind == MAP_UNKNOWN && !err; node = node->next)
		err = encode_unknown(c, node);
	return err;
}

static __always_inline int encode_scalar(struct coder *c, const struct type *type, __u32 tag,
					 const struct map_node *node)
{
	__u8 *data = element_open(c->pos, tag ?: type->tag, type->constructed);
	int len;

	if (node->first)
		return no_such_field(c, node->first);
	c->pos = data;
	c->text_len = node->len;
	len = type->scalar->parse(c, type, node->text);
	if (len < 0)
		return len;
	if ((len < type->min || len > type->max) && type->sized)
		return refuse(c, "%d octets are not from %lld to %lld", len, type->min, type->max);
	c->pos = element_close(data, data + len);
	return check_room(c);
}

static __always_inline int encode_as(struct coder *c, const struct type *type, __u32 tag,
				     struct map_node *node)
{
	return type->scalar ? encode_scalar(c, type, tag, node) : encode_group(c, type, tag, node);
}

static __always_inline int encode_member(struct coder *c, const struct member *member,
					 struct map_node *node)
{
	return within(c, encode_as(c, member->type, member->tag, node), member->name);
}

static int encode_given(struct coder *c, const struct member *member, struct map_node *node)
{
	bool absent = !(member->versions & c->version) ||
		      (member->optional && member->type->scalar == &scalar_null && *node->text &&
		       !parse_truth(c, node->text));

	return absent ? 0 : encode_member(c, member, node);
}

/* A data coding scheme that is not given follows from the string after it. */
static __noinline int encode_missing(struct coder *c, const struct type *type,
				     const struct member *member, const struct map_node *parent)
{
	struct map_node coding = {};
	const struct map_node *string;

	if (member->type->scalar != &scalar_coding || member + 1 == type->members + type->count)
		return within(c, refuse(c, "missing"), member->name);
	string = node_child(parent, member[1].name);
	coding.text = ussd_coding_for(string ? string->text : "");
	return encode_member(c, member, &coding);
}

static inline int encode_fields(struct coder *c, const struct type *type, struct map_node *parent)
{
	struct map_node *given[MEMBERS_MAX], *node;
	const struct member *member;
	__u64 present = 0, due;
	bool has_unknown = false;
	int err, i;

	for (node = parent->first; node; node = node->next) {
		member = member_of(c, type, node);
		if (!member && !is_unknown(node))
			return no_such_field(c, node);
		if (!member) {
			node->kind = MAP_UNKNOWN;
			has_unknown = true;
			continue;
		}
		if (present & member->bit)
			return within(c, refuse(c, "given twice"), node->name);
		present |= member->bit;
		given[member->number] = node;
	}
	err = has_unknown ? encode_unknown_run(c, parent->first) : 0;
	due = present | type->required[__builtin_ctz(c->version)];
	for (; due && !err; due &= due - 1) {
		i = __builtin_ctzll(due);
		member = &type->members[i];
		if (!(present & member->bit))
			err = encode_missing(c, type, member, parent);
		else
			err = encode_given(c, member, given[i]);
		if (has_unknown && !err && present & member->bit)
			err = encode_unknown_run(c, given[i]->next);
	}
	return err;
}

static __noinline int encode_alternative(struct coder *c, const struct type *type,
					 struct map_node *parent)
{
	struct map_node *node = parent->first;
	const struct member *member;

	if (!node || node->next)
		return refuse(c, "expected one of its alternatives, such as %s",
			      type->members->name);
	member = member_of(c, type, node);
	if (!member)
		return is_unknown(node) ? encode_unknown(c, node) : no_such_field(c, node);
	if (!(member->versions & c->version))
		return within(c, refuse(c, "not in this version"), node->name);
	return encode_member(c, member, node);
}

/* A value in place of the items is the only item. */
static __noinline int encode_items(struct coder *c, const struct type *type, struct map_node *list)
{
	struct map_node *node = list->first;
	unsigned long number = 0;
	int err = 0;
	char *end;

	if (*list->text)
		return encode_as(c, type->item, NO_TAG, list);
	for (; node && !err; node = node->next) {
		if (strtoul(node->name, &end, 10) != number++ || *end || end == node->name)
			err = refuse(c, "a list's items are numbered from 0, in order");
		err = within(c, err ?: encode_as(c, type->item, NO_TAG, node), node->name);
	}
	return err;
}

static int encode_contents(struct coder *c, const struct type *type, struct map_node *node)
{
	if (type->shape == SHAPE_LIST)
		return encode_items(c, type, node);
	if (*node->text)
		return refuse(c, "it has fields, such as %s, and no value of its own",
			      type->count ? type->members->name : "none");
	if (type->shape == SHAPE_TPDU)
		return tpdu_encode(c, type, node);
	if (type->shape == SHAPE_SEQUENCE || type->shape == SHAPE_SET)
		return encode_fields(c, type, node);
	return encode_alternative(c, type, node);
}

static int encode_group(struct coder *c, const struct type *type, __u32 tag, struct map_node *node)
{
	__u8 *data;
	int err;

	tag = tag ?: type->tag;
	data = tag == NO_TAG ? NULL : element_open(c->pos, tag, type->constructed);
	c->pos = data ?: c->pos;
	err = check_room(c) ?: encode_contents(c, type, node);
	if (err || !data)
		return err;
	c->pos = element_close(data, c->pos);
	return check_room(c);
}

/* NOLINTEND(misc-no-recursion) */

int encode_parameter(struct coder *c, const struct type *type, struct map_node *node)
{
	struct type bare;
	struct element e;
	int err;

	if (!(type->bare & c->version))
		return encode_group(c, type, NO_TAG, node);
	bare = *type;
	bare.tag = NO_TAG;
	err = encode_group(c, &bare, NO_TAG, node);
	if (!err && c->pos != c->start && !element_read_only(c->start, c->pos, &e))
		return refuse(c, "this version has room for one field only");
	return err;
}
