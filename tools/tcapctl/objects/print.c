// SPDX-License-Identifier: GPL-2.0
#include "print.h"
#include "schema.h"
#include "tcapctl/json.h"

struct printer {
	FILE *out;
	enum print_style style;
	enum tcap_pc_format format;
	const char *gap;	/* before the next word */
};

enum colour state_colour(const char *word)
{
	if (!strcmp(word, "active") || !strcmp(word, "available"))
		return COLOUR_GOOD;
	if (!strcmp(word, "closed") || !strcmp(word, "down") || !strcmp(word, "unavailable"))
		return COLOUR_BAD;
	return COLOUR_WARNING;
}

static void put_word(struct printer *p, enum colour shade, const char *word)
{
	const char *quote = strchr(word, ' ') ? "\"" : "";

	fprintf(p->out, "%s%s", p->gap, quote);
	colour_print(p->out, shade, word);
	fputs(quote, p->out);
	p->gap = " ";
}

static bool is_unset(const struct field *field, const struct nlattr *attr)
{
	return field->flags & FIELD_OPTIONAL && nla_get_u32(attr) == TCAP_UNSET;
}

static void put_value(struct printer *p, const struct field *field, const struct nlattr *attr)
{
	enum colour shade = COLOUR_PLAIN;
	char text[VALUE_TEXT_SIZE];
	struct value value;

	*text = '\0';
	if (!is_unset(field, attr))
		field->type->format(field, attr_value(attr, p->format, &value), text);
	if (field->flags & FIELD_STATE && field->words)
		shade = state_colour(text);
	put_word(p, shade, *text ? text : "none");
}

static void put_list(struct printer *p, const struct field *field, struct attrs attrs)
{
	const struct nlattr *attr;

	for_each_attr(attr, attrs, field->attr) {
		put_value(p, field, attr);
		p->gap = ",";
	}
	p->gap = " ";
}

static bool is_shown(const struct printer *p, const struct kind *kind, const struct field *field,
		     struct attrs attrs)
{
	const struct nlattr *attr = attrs_find(attrs, field->attr);

	if (!attr || (p->style == PRINT_KEY && !(field->flags & FIELD_KEY)))
		return false;
	if (p->style == PRINT_STATE && !(field->flags & (FIELD_KEY | FIELD_STATE)))
		return false;
	if (p->style == PRINT_SETTINGS && field->flags & FIELD_STATE)
		return false;
	if (p->style == PRINT_ALL || (field->flags & (FIELD_STATE | FIELD_DETAIL)) == FIELD_STATE)
		return true;
	if (field->nest && field->flags & FIELD_DETAIL)
		return false;
	return !field_is_preset(kind, field, attrs, attr);
}

static void put_field(struct printer *p, const struct field *field, struct attrs attrs)
{
	if (!(field->flags & (FIELD_LEADING | FIELD_BARE)))
		put_word(p, COLOUR_PLAIN, field->keyword);
	if (field->type != &type_flag || !attrs_number(attrs, field->attr, 0))
		put_list(p, field, attrs);
}

static void put_nest(struct printer *p, const struct field *outer, struct attrs attrs)
{
	const struct field *field;

	for_each_field(field, outer->nest)
		if (is_shown(p, NULL, field, attrs))
			put_field(p, field, attrs);
}

static bool is_default_route(const struct view *view)
{
	return view->kind == &kinds[KIND_ROUTE] &&
	       attrs_number(view->attrs, TCAP_A_ROUTE_WILDCARD, 0) == WILDCARD_ALL;
}

void print_object(FILE *out, const struct view *view, enum print_style style)
{
	struct printer p = { out, style, view->format, "" };
	const struct field *field = view->kind->fields;
	const struct nlattr *attr;

	if (is_default_route(view)) {
		put_word(&p, COLOUR_PLAIN, "default");
		field = field_by_attr(field, TCAP_A_ROUTE_WILDCARD) + 1;
	}
	for (; field->keyword; field++) {
		if (!is_shown(&p, view->kind, field, view->attrs))
			continue;
		if (!field->nest) {
			put_field(&p, field, view->attrs);
			continue;
		}
		for_each_attr(attr, view->attrs, field->attr) {
			put_word(&p, COLOUR_PLAIN, field->keyword);
			put_nest(&p, field, attrs_inside(attr));
		}
	}
}

void print_values(FILE *out, const struct view *view, const struct field *field)
{
	struct printer p = { out, PRINT_SETTINGS, view->format, "" };
	const struct nlattr *attr;
	struct draft preset;

	if (field->nest) {
		for_each_attr(attr, view->attrs, field->attr) {
			put_nest(&p, field, attrs_inside(attr));
			p.gap = ", ";
		}
	} else if (attrs_find(view->attrs, field->attr)) {
		put_list(&p, field, view->attrs);
	} else if (field->type->size == sizeof(uint32_t)) {
		draft_start(&preset);
		draft_put_number(&preset, field->attr,
				 kind_number(view->kind, view->attrs, field->attr));
		put_list(&p, field, draft_attrs(&preset));
	} else {
		fputs(field->type == &type_ip ? "any" : "none", out);
	}
}

const char *view_values(const struct view *view, int attr, char text[TCAP_TEXT_SIZE])
{
	FILE *out = must(fmemopen(memset(text, 0, TCAP_TEXT_SIZE), TCAP_TEXT_SIZE - 1, "w"));

	print_values(out, view, field_by_attr(view->kind->fields, attr));
	fclose(out);
	return text;
}

char *view_text(const struct view *view, enum print_style style)
{
	char *text = NULL;
	size_t size;
	FILE *out = must(open_memstream(&text, &size));

	print_object(out, view, style);
	fclose(out);
	return must(text);
}

static struct json_object *value_json(const struct field *field, const struct nlattr *attr)
{
	char text[VALUE_TEXT_SIZE];
	struct value value;

	if (!attr || is_unset(field, attr))
		return NULL;
	attr_value(attr, PC_FORMAT_ANY, &value);
	if (field->type->json)
		return field->type->json(&value);
	if (field->type->is_empty && field->type->is_empty(&value))
		return NULL;
	field->type->format(field, &value, text);
	return json_object_new_string(text);
}

static void add_key(struct json_object *json, const struct field *field, struct json_object *value)
{
	char key[TCAP_TEXT_SIZE], *dash = key;

	snprintf(key, sizeof(key), "%s", field->keyword);
	while ((dash = strchr(dash, '-')))
		*dash = '_';
	json_object_object_add(json, key, value);
}

static struct json_object *nest_json(const struct field *outer, struct attrs attrs)
{
	struct json_object *json = must(json_object_new_object());
	const struct field *field;

	for_each_field(field, outer->nest)
		add_key(json, field, value_json(field, attrs_find(attrs, field->attr)));
	return json;
}

static struct json_object *list_json(const struct field *field, struct attrs attrs)
{
	struct json_object *list = must(json_object_new_array()), *item;
	const struct nlattr *attr;

	for_each_attr(attr, attrs, field->attr) {
		item = field->nest ? nest_json(field, attrs_inside(attr)) : value_json(field, attr);
		if (item)
			json_append(list, item);
	}
	return list;
}

struct json_object *view_json(const struct view *view)
{
	struct json_object *json = must(json_object_new_object());
	const struct field *field;

	for_each_field(field, view->kind->fields)
		add_key(json, field, field->list ? list_json(field, view->attrs) :
			value_json(field, attrs_find(view->attrs, field->attr)));
	return json;
}
