// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>

#include "parse.h"
#include "schema.h"
#include "tcapctl/failure.h"

struct parser {
	const struct kind *kind;
	enum parse_mode mode;
	enum tcap_pc_format format;
	char *const *word;
	struct draft *draft;
	int negated;
};

static bool is_keyword(const char *word, const char *keyword)
{
	for (; *keyword; word++, keyword++)
		if ((*word == '_' ? '-' : tolower((uint8_t)*word)) != *keyword)
			return false;
	return !*word;
}

const struct field *field_by_keyword(const struct field *fields, const char *word)
{
	const struct field *field;

	if (word[0] == '-' && word[1] == '-')
		word += 2;
	for_each_field(field, fields)
		if (is_keyword(word, field->keyword))
			return field;
	return NULL;
}

const struct field *field_by_bare_word(const struct field *fields, const char *word)
{
	const struct field *field;
	const char *const *known;

	for_each_field(field, fields)
		for (known = field->words; field->flags & FIELD_BARE && *known; known++)
			if (!strcasecmp(word, *known))
				return field;
	return NULL;
}

bool parse_mode_takes(enum parse_mode mode, const struct field *field)
{
	return mode == PARSE_FILTER || !(field->flags & FIELD_STATE);
}

/* What has been written since @start. */
static struct attrs written(const struct parser *p, int start)
{
	return (struct attrs){ (const struct nlattr *)(p->draft->data + start),
			       p->draft->len - start };
}

static int put_value(struct parser *p, const struct field *field, const char *text)
{
	struct value value;
	int err = 0;

	value.len = field->type->size;
	value.format = p->format;
	if (field->flags & FIELD_OPTIONAL && !strcasecmp(text, "none"))
		value.number = TCAP_UNSET;
	else
		err = field->type->parse(field, text, &value);
	if (err)
		failure_locate("%s \"%.40s%s\"", field->keyword, text,
			       strlen(text) > 40 ? "..." : "");
	else
		draft_put(p->draft, field->attr | p->negated, value.octets, value.len);
	return err;
}

static int put_values(struct parser *p, const struct field *field, const char *text)
{
	bool has_commas = field->type == &type_addr || field->type == &type_text ||
			  field->type == &type_octets;
	char *copy, *rest;
	int err = 0;

	if (has_commas || (!field->list && p->mode != PARSE_FILTER))
		return put_value(p, field, text);
	copy = must(strdup(text));
	for (rest = copy; rest && !err;)
		err = put_value(p, field, strsep(&rest, ","));
	free(copy);
	return err;
}

/* After the keyword. A flag that stands alone is on. */
static int take_value(struct parser *p, const struct field *field)
{
	struct value flag;

	if (field->type == &type_flag && (!*p->word || type_flag.parse(field, *p->word, &flag)))
		return put_value(p, field, "on");
	if (!*p->word)
		return misuse(EINVAL, "%s needs a value", field->keyword);
	if (p->kind == &kinds[KIND_ROUTE] && field->attr == TCAP_A_ROUTE_PC &&
	    !strcasecmp(*p->word, "default")) {
		p->word++;
		if (!p->negated)
			draft_put_number(p->draft, TCAP_A_ROUTE_PC, 0);
		draft_put_number(p->draft, TCAP_A_ROUTE_WILDCARD | p->negated, WILDCARD_ALL);
		return 0;
	}
	return put_values(p, field, *p->word++);
}

static int check_count(const struct parser *p, const struct field *field, struct attrs attrs)
{
	unsigned int count = attrs_count(attrs, field->attr);
	const struct nlattr *attr;

	if (p->mode == PARSE_FILTER || count <= 1)
		return 0;
	if (!field->list)
		return misuse(EINVAL, "%s is given twice", field->keyword);
	if (count > field->list)
		return misuse(E2BIG, "%s takes at most %u values", field->keyword, field->list);
	for_each_attr(attr, attrs, field->attr)
		if (!field->nest && (field->type->is_empty || field->flags & FIELD_OPTIONAL) &&
		    field_is_preset(NULL, field, attrs, attr))
			return misuse(EINVAL, "%s: any or none must stand alone", field->keyword);
	return 0;
}

static const struct field *take_inner_keyword(struct parser *p, const struct field *nest)
{
	const struct field *field = field_by_keyword(nest, *p->word);

	if (field) {
		p->word++;
		return field;
	}
	for_each_field(field, nest)
		if (field->flags & FIELD_ASSIGNMENT && strchr(*p->word, '='))
			return field;
	return NULL;
}

static int take_nest(struct parser *p, const struct field *outer)
{
	int err, negated = p->negated, start = draft_open_nest(p->draft, outer->attr | negated);
	const struct field *field = outer->nest;

	if (*p->word && field_by_keyword(outer->nest, *p->word) == field)
		p->word++;
	if (!*p->word)
		return misuse(EINVAL, "%s needs a value", outer->keyword);
	p->negated = 0;
	err = take_value(p, field);
	while (!err && *p->word && (field = take_inner_keyword(p, outer->nest)))
		err = take_value(p, field) ?: check_count(p, field, written(p, start + NLA_HDRLEN));
	if (err)
		failure_locate("%s", outer->keyword);
	draft_close_nest(p->draft, start);
	p->negated = negated;
	return err;
}

static int unknown_keyword(const struct parser *p, const char *word)
{
	const char *keywords[2 * FIELDS_MAX] = {};
	const struct field *field, *inner;
	size_t count = 0;

	for_each_field(field, p->kind->fields) {
		if (!parse_mode_takes(p->mode, field))
			continue;
		keywords[count++] = field->keyword;
		for (size_t i = 0; field->flags & FIELD_BARE && field->words[i]; i++)
			keywords[count++] = field->words[i];
		if (!field->nest)
			continue;
		if (field_by_keyword(field->nest, word))
			return misuse(EINVAL, "%s must follow its %s", word, field->keyword);
		for_each_field(inner, field->nest)
			keywords[count++] = inner->keyword;
	}
	failure_set(true, "unknown keyword \"%.40s\"", word);
	if (!failure_suggest(word, keywords))
		failure_append("; try \"tcapctl %s help\"", p->kind->name);
	return -EINVAL;
}

/* In a filter, "not" is about the objects; elsewhere "not calling" spells not-calling. */
static const struct field *take_keyword(struct parser *p)
{
	const struct field *fields = p->kind->fields, *field;
	bool negates = p->word[1] && !strcasecmp(*p->word, "not");
	char joined[TCAP_TEXT_SIZE];

	p->negated = negates && p->mode == PARSE_FILTER ? ATTR_NEGATED : 0;
	if (p->negated) {
		p->word++;
	} else if (negates) {
		snprintf(joined, sizeof(joined), "not-%.40s", p->word[1]);
		field = field_by_keyword(fields, joined);
		p->word += field ? 2 : 0;
		return field;
	}
	field = field_by_keyword(fields, *p->word);
	p->word += !!field;
	return field ?: field_by_bare_word(fields, *p->word);
}

static int take_field(struct parser *p)
{
	const struct field *field = take_keyword(p);

	if (!field)
		return unknown_keyword(p, *p->word);
	if (!parse_mode_takes(p->mode, field))
		return misuse(EINVAL, "%s is only reported, and cannot be set", field->keyword);
	return (field->nest ? take_nest(p, field) : take_value(p, field)) ?:
	       check_count(p, field, written(p, 0));
}

/* A name that is also a keyword is read as a name if the words make sense that way. */
static bool leads_with_value(const struct parser *p)
{
	const struct field *fields = p->kind->fields, *field;

	if (!(fields->flags & FIELD_LEADING) || !*p->word)
		return false;
	field = field_by_keyword(fields, *p->word) ?: field_by_bare_word(fields, *p->word);
	if (!field)
		return p->mode != PARSE_FILTER || strcasecmp(*p->word, "not");
	if (fields->type != &type_name)
		return false;
	if (p->mode == PARSE_FILTER)
		return !p->word[1] && field->type != &type_flag;
	return !p->word[1] || field_by_keyword(fields, p->word[1]);
}

static int check_required(const struct parser *p)
{
	const struct field *field;

	for_each_field(field, p->kind->fields) {
		if (!(field->flags & FIELD_REQUIRED) || attrs_find(written(p, 0), field->attr))
			continue;
		if (p->mode == PARSE_NEW || (p->mode != PARSE_FILTER && field->flags & FIELD_KEY))
			return misuse(EINVAL, "%s is required", field->keyword);
	}
	return 0;
}

int parse_words(const struct kind *kind, enum parse_mode mode, enum tcap_pc_format format,
		char *const *words, struct draft *draft)
{
	struct parser p = { kind, mode, format, words, draft };
	int err = 0;

	draft_start(draft);
	if (leads_with_value(&p))
		err = take_value(&p, kind->fields);
	while (!err && *p.word)
		err = take_field(&p);
	if (!err && draft->overflow)
		return misuse(E2BIG, "too many or too long arguments");
	return err ?: check_required(&p);
}

int parse_operands(const struct kind *kind, char *const *words, struct draft *draft,
		   char ***operands)
{
	struct parser p = { kind, PARSE_NEW, PC_FORMAT_ANY, words, draft };
	size_t count = 0;
	int err = 0;

	draft_start(draft);
	*operands = grow(NULL, 0, sizeof(**operands));
	while (!err && *p.word) {
		if (field_by_keyword(kind->fields, *p.word) || (**p.word == '-' && (*p.word)[1])) {
			err = take_field(&p);
		} else {
			(*operands)[count++] = *p.word++;
			*operands = grow(*operands, count, sizeof(**operands));
		}
	}
	(*operands)[count] = NULL;
	return err;
}
