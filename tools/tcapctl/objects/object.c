// SPDX-License-Identifier: GPL-2.0
#include "common/util.h"
#include "object.h"

const struct nlattr *attrs_next(struct attrs attrs, int type, const struct nlattr *attr)
{
	const char *start = (const char *)attrs.head;
	int at = attr ? (const char *)attr - start + NLA_ALIGN(attr->nla_len) : 0;

	for (; at + NLA_HDRLEN <= attrs.len; at += NLA_ALIGN(attr->nla_len)) {
		attr = (const struct nlattr *)(start + at);
		if (attr->nla_len < NLA_HDRLEN || attr->nla_len > attrs.len - at)
			break;
		if ((attr->nla_type & NLA_TYPE_MASK) == type)
			return attr;
	}
	return NULL;
}

const char *attrs_string(struct attrs attrs, int type)
{
	const struct nlattr *attr = attrs_find(attrs, type);

	return attr && nla_len(attr) ? nla_data(attr) : "";
}

uint32_t attrs_number(struct attrs attrs, int type, uint32_t otherwise)
{
	const struct nlattr *attr = attrs_find(attrs, type);

	return attr ? nla_get_u32(attr) : otherwise;
}

unsigned int attrs_count(struct attrs attrs, int type)
{
	const struct nlattr *attr;
	unsigned int count = 0;

	for_each_attr(attr, attrs, type)
		count++;
	return count;
}

bool attrs_agree(struct attrs a, struct attrs b, int type)
{
	const struct nlattr *left, *right = NULL;

	for_each_attr(left, a, type) {
		right = attrs_next(b, type, right);
		if (!right || nla_len(left) != nla_len(right) ||
		    memcmp(nla_data(left), nla_data(right), nla_len(left)))
			return false;
	}
	return !attrs_next(b, type, right);
}

struct value *attr_value(const struct nlattr *attr, enum tcap_pc_format format,
			 struct value *value)
{
	value->format = format;
	value->len = MIN((size_t)nla_len(attr), sizeof(value->octets));
	memcpy(value->octets, nla_data(attr), value->len);
	return value;
}

const struct field *field_by_attr(const struct field *fields, int attr)
{
	const struct field *field;

	for_each_field(field, fields)
		if (field->attr == attr)
			return field;
	return NULL;
}

static uint32_t preset_of(const struct kind *kind, const struct field *field, struct attrs attrs)
{
	if (field->flags & FIELD_OPTIONAL)
		return TCAP_UNSET;
	return kind && field->flags & FIELD_DERIVED ? kind->derive(attrs, field->attr) :
						      field->preset;
}

bool field_is_preset(const struct kind *kind, const struct field *field, struct attrs attrs,
		     const struct nlattr *attr)
{
	struct value value;

	if (field->nest || field->flags & (FIELD_REQUIRED | FIELD_LEADING))
		return false;
	if (field->type->is_empty)
		return field->type->is_empty(attr_value(attr, PC_FORMAT_ANY, &value));
	return field->type->size == sizeof(uint32_t) &&
	       nla_get_u32(attr) == preset_of(kind, field, attrs);
}

uint32_t kind_number(const struct kind *kind, struct attrs attrs, int attr)
{
	return attrs_number(attrs, attr, preset_of(kind, field_by_attr(kind->fields, attr), attrs));
}

void draft_put(struct draft *draft, int type, const void *data, size_t len)
{
	struct nlattr *attr = (struct nlattr *)(draft->data + draft->len);
	size_t size = NLA_ALIGN(NLA_HDRLEN + len);

	if (size > sizeof(draft->data) - draft->len) {
		draft->overflow = true;
		return;
	}
	memset((char *)attr + size - NLA_ALIGNTO, 0, NLA_ALIGNTO);
	*attr = (struct nlattr){ NLA_HDRLEN + len, type };
	memcpy(attr + 1, data, len);
	draft->len += size;
}

void draft_put_number(struct draft *draft, int type, uint32_t number)
{
	draft_put(draft, type, &number, sizeof(number));
}

void draft_put_string(struct draft *draft, int type, const char *text)
{
	draft_put(draft, type, text, strlen(text) + 1);
}

static void draft_put_attr(struct draft *draft, const struct nlattr *attr)
{
	draft_put(draft, attr->nla_type, nla_data(attr), nla_len(attr));
}

void draft_copy(struct draft *draft, struct attrs from, int type)
{
	const struct nlattr *attr;

	for_each_attr(attr, from, type)
		draft_put_attr(draft, attr);
}

int draft_open_nest(struct draft *draft, int type)
{
	int start = draft->len;

	draft_put(draft, type | NLA_F_NESTED, "", 0);
	return start;
}

void draft_close_nest(struct draft *draft, int start)
{
	if (!draft->overflow)
		((struct nlattr *)(draft->data + start))->nla_len = draft->len - start;
}

static void normalise_nest(struct draft *draft, const struct field *outer, struct attrs attrs)
{
	int start = draft_open_nest(draft, outer->attr);
	const struct field *field;

	for_each_field(field, outer->nest) {
		const struct nlattr *attr = attrs_find(attrs, field->attr);

		if (attr && !field_is_preset(NULL, field, attrs, attr))
			draft_put_attr(draft, attr);
	}
	draft_close_nest(draft, start);
}

static void normalise_set(struct draft *draft, int type, struct attrs attrs)
{
	const struct nlattr *attr;
	const char *last = "";

	for (;;) {
		const char *least = NULL;

		for_each_attr(attr, attrs, type) {
			const char *name = nla_data(attr);

			if (strcmp(name, last) > 0 && (!least || strcmp(name, least) < 0))
				least = name;
		}
		if (!least)
			return;
		draft_put_string(draft, type, least);
		last = least;
	}
}

static void normalise_field(struct draft *draft, const struct kind *kind,
			    const struct field *field, struct attrs attrs)
{
	const struct nlattr *attr;

	for_each_attr(attr, attrs, field->attr) {
		if (field->nest)
			normalise_nest(draft, field, attrs_inside(attr));
		else if (!field_is_preset(kind, field, attrs, attr))
			draft_put_attr(draft, attr);
	}
}

int draft_normalise(struct draft *draft, const struct kind *kind, struct attrs attrs)
{
	const struct field *field;
	int key_len = 0;

	draft_start(draft);
	for_each_field(field, kind->fields) {
		if (field->flags & FIELD_STATE)
			continue;
		if (field->flags & FIELD_UNORDERED)
			normalise_set(draft, field->attr, attrs);
		else
			normalise_field(draft, kind, field, attrs);
		if (field->flags & FIELD_KEY)
			key_len = draft->len;
	}
	return key_len;
}
