// SPDX-License-Identifier: GPL-2.0
#include "filter.h"

int filter_parse(struct filter *filter, const struct kind *kind, enum parse_mode mode,
		 char *const *words)
{
	enum tcap_pc_format format;
	int err = 0;

	for (format = 0; format <= PC_FORMAT_ANY; format++) {
		err = parse_words(kind, mode, format, words, &filter->terms[format]);
		filter->valid[format] = !err;
	}
	return err;
}

static bool value_matches(const struct field *field, const struct nlattr *term,
			  const struct nlattr *attr)
{
	struct value wanted, value;

	attr_value(term, PC_FORMAT_ANY, &wanted);
	attr_value(attr, PC_FORMAT_ANY, &value);
	if (field->type->matches)
		return field->type->matches(&wanted, &value);
	return wanted.len == value.len && !memcmp(wanted.octets, value.octets, value.len);
}

static bool nest_matches(const struct field *outer, const struct nlattr *wanted,
			 const struct nlattr *nest)
{
	struct attrs terms = attrs_inside(wanted), attrs = attrs_inside(nest);
	const struct field *field;

	for_each_field(field, outer->nest) {
		const struct nlattr *term, *attr = attrs_find(attrs, field->attr);
		bool matched = !attrs_find(terms, field->attr);

		for_each_attr(term, terms, field->attr)
			matched |= attr && value_matches(field, term, attr);
		if (!matched)
			return false;
	}
	return true;
}

static bool any_matches(const struct field *field, struct attrs terms, int type, struct attrs attrs)
{
	const struct nlattr *term, *attr;

	for_each_attr(term, terms, type) {
		if (field->flags & FIELD_OPTIONAL && nla_get_u32(term) == TCAP_UNSET &&
		    !attrs_find(attrs, field->attr))
			return true;
		for_each_attr(attr, attrs, field->attr)
			if (field->nest ? nest_matches(field, term, attr) :
					  value_matches(field, term, attr))
				return true;
	}
	return false;
}

bool filter_matches(const struct filter *filter, const struct view *view)
{
	enum tcap_pc_format format = view->format < PC_FORMAT_ANY ? view->format : PC_FORMAT_ANY;
	struct attrs terms = draft_attrs(&filter->terms[format]);
	const struct field *field;

	if (!filter->valid[format])
		return false;
	for_each_field(field, view->kind->fields) {
		if (attrs_find(terms, field->attr) &&
		    !any_matches(field, terms, field->attr, view->attrs))
			return false;
		if (any_matches(field, terms, field->attr | ATTR_NEGATED, view->attrs))
			return false;
	}
	return true;
}
