// SPDX-License-Identifier: MIT
/*
 * Reads a description; Documentation/map.rst has the syntax. A statement starts at the
 * margin, and indented lines belong to it.
 */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "scalar.h"

#define LINE_SIZE	512
#define WORDS_MAX	32
#define BLANKS		" \t"

struct reader {
	struct catalogue *all;
	struct extent *used;
	struct map_fault *fault;
	const char *family;
	char **word;
	int (*detail)(struct reader *r);	/* for the statement's indented lines */
	struct type *type;
	struct entry *entry;
	__u8 versions;				/* of the fields that follow */
	int line;
	int statement_line;
};

static const struct scalar *const scalars[] = {
	&scalar_integer, &scalar_boolean, &scalar_null, &scalar_octets, &scalar_opaque,
	&scalar_oid, &scalar_tbcd, &scalar_address, &scalar_called, &scalar_calling,
	&scalar_redirecting, &scalar_location, &scalar_generic, &scalar_ansi_digits,
	&scalar_cause, &scalar_cell, &scalar_coding, &scalar_ussd, NULL
};

static __printf(2, 3) int wrong(struct reader *r, const char *fmt, ...)
{
	struct map_fault *fault = r->fault;
	va_list args;

	fault->offset = r->line;
	*fault->field = '\0';
	va_start(args, fmt);
	vsnprintf(fault->reason, sizeof(fault->reason), fmt, args);
	va_end(args);
	snprintf(fault->text, sizeof(fault->text), "line %d: %s", r->line, fault->reason);
	return -EINVAL;
}

static int wanted(struct reader *r, const char *what)
{
	if (!*r->word)
		wrong(r, "expected %s at the end", what);
	else
		wrong(r, "expected %s, not \"%.64s\"", what, *r->word);
	return -EINVAL;
}

static int full(struct reader *r, int limit, const char *what)
{
	wrong(r, "more than %d %s", limit, what);
	return -ENOSPC;
}

static bool take_word(struct reader *r, const char *word)
{
	if (!*r->word || strcasecmp(*r->word, word))
		return false;
	r->word++;
	return true;
}

/* Cuts @mark off the end of the next word. */
static bool take_mark(struct reader *r, char mark)
{
	size_t len = *r->word ? strlen(*r->word) : 0;

	if (len < 2 || (*r->word)[len - 1] != mark)
		return false;
	(*r->word)[len - 1] = '\0';
	return true;
}

static int keep(struct reader *r, const char *text, const char **kept)
{
	size_t size = strlen(text) + 1;

	if (size > NAMES_SIZE - r->used->names)
		return full(r, NAMES_SIZE, "octets of names");
	*kept = memcpy(r->all->names + r->used->names, text, size);
	r->used->names += size;
	return 0;
}

static int take_name(struct reader *r, const char **name, __u64 *key)
{
	const char *word = *r->word ?: "";
	size_t len = 0;

	while (isalnum((unsigned char)word[len]) || word[len] == '-' || word[len] == '_')
		len++;
	if (!isalpha((unsigned char)*word) || word[len] || len > NAME_MAX_LEN)
		return wanted(r, "a name");
	*key = key_of(word);
	return keep(r, *r->word++, name);
}

/* N, or N-M. */
static int take_range(struct reader *r, __s64 least, __s64 most, __s64 *min, __s64 *max)
{
	const char *text = *r->word ?: "";
	bool sound = take_integer(&text, min);

	*max = *min;
	if (sound && *text == '-') {
		text++;
		sound = take_integer(&text, max);
	}
	if (!sound || *text || *min < least || *max < *min || *max > most)
		return wrong(r, "expected a number or a range within %lld-%lld", least, most);
	r->word++;
	return 0;
}

static int take_versions(struct reader *r, __u8 *versions)
{
	__s64 min = 0, max = 0;
	int err = take_range(r, 1, VERSION_MAX, &min, &max);

	if (!err)
		*versions = (2 << max) - (1 << min);
	return err;
}

static bool at_number(const struct reader *r)
{
	return *r->word && isdigit((unsigned char)(*r->word)[**r->word == '-']);
}

/* A context tag is its number. U, A and P are the other classes, and "-" is none. */
static int take_tag(struct reader *r, __u32 *tag)
{
	static const char letters[] = "UA P";
	const char *text = *r->word ?: "", *letter = NULL;
	__s64 number;

	*tag = NO_TAG;
	if (take_word(r, "-"))
		return 0;
	if (isalpha((unsigned char)*text))
		letter = strchr(letters, toupper((unsigned char)*text));
	text += !!letter;
	if (!take_integer(&text, &number) || *text || (!number && letter == letters) ||
	    number < 0 || number > TAG_NUMBER_MAX)
		return wanted(r, "a tag such as 3, P69 or -");
	*tag = TAG(letter ? (letter - letters) * CLASS_APPLICATION : CLASS_CONTEXT, number);
	r->word++;
	return 0;
}

static int take_code(struct reader *r, struct tcap_ident *ident)
{
	if (!*r->word || tcap_parse_ident(*r->word, ident))
		return wanted(r, "a code such as 45, national:0x0301 or 1.2.3");
	r->word++;
	return 0;
}

static int new_type(struct reader *r, const struct type *from, struct type **type)
{
	if (r->used->types == TYPES_MAX)
		return full(r, TYPES_MAX, "types");
	if (from->depth > DEPTH_MAX)
		return full(r, DEPTH_MAX, "types inside one another");
	*type = &r->all->types[r->used->types++];
	**type = *from;
	return 0;
}

static struct type scalar_type(const struct scalar *scalar)
{
	struct type type = {
		key_of(scalar->name), scalar->name, scalar, .tag = scalar->tag, .max = SCALAR_MAX,
		.constructed = scalar == &scalar_opaque, .sized = true,
	};

	if (scalar == &scalar_integer)
		type = (struct type){ type.key, type.name, scalar, .tag = type.tag,
				      .min = -0x7fffffffffffffffLL - 1,
				      .max = 0x7fffffffffffffffLL };
	else if (scalar == &scalar_boolean || scalar == &scalar_coding)
		type.min = 1;
	if (scalar->kind == MAP_OCTETS)
		type.max = TCAP_WIRE_MAX;
	else if (scalar->kind == MAP_BOOLEAN || scalar == &scalar_coding)
		type.max = type.min;
	return type;
}

/* The first is for a parameter that is not described: one that comes is kept as unknown. */
static void add_first_types(struct reader *r)
{
	struct type *type = r->all->types;

	*type++ = (struct type){ .name = "", .shape = SHAPE_SEQUENCE, .tag = TAG_SEQUENCE,
				 .bare = ALL_VERSIONS, .constructed = true };
	for (const struct scalar *const *scalar = scalars; *scalar; scalar++)
		*type++ = scalar_type(*scalar);
	for (struct type *each = r->all->types; each < type; each++)
		each->members = r->all->members;
	r->used->types = type - r->all->types;
}

/* Case tells a type from the scalar that it is named after, and otherwise does not matter. */
static const struct type *type_named(const struct reader *r, const char *name)
{
	const struct type *type, *found = NULL;
	__u64 key = key_of(name);

	for (type = r->all->types + r->used->types - 1; type > r->all->types; type--) {
		if (type->key != key || !key || type == r->type)
			continue;
		if (!strcmp(type->name, name))
			return type;
		found = found ?: type;
	}
	return found;
}

/* NAME, or NAME* for a list of it. */
static int take_type(struct reader *r, const struct type **found)
{
	bool listed = take_mark(r, '*');
	const struct type *type = *r->word ? type_named(r, *r->word) : NULL;
	struct type *list = NULL;
	int err;

	if (!type)
		return wanted(r, "a type that is described above");
	r->word++;
	*found = type;
	if (!listed)
		return 0;
	const struct type model = { .name = "", .item = type, .shape = SHAPE_LIST,
				    .tag = TAG_SEQUENCE, .depth = type->depth + 1,
				    .constructed = true };

	err = new_type(r, &model, &list);
	*found = list;
	return err;
}

static int add_member(struct reader *r, const struct member *member)
{
	struct type *type = r->type;
	struct member *added;

	if (type->count == MEMBERS_MAX)
		return full(r, MEMBERS_MAX, "fields or names in one type");
	if (r->used->members == FIELDS_MAX_ALL)
		return full(r, FIELDS_MAX_ALL, "fields and names");
	for (unsigned int i = 0; i < type->count; i++)
		if (type->members[i].key == member->key &&
		    type->members[i].versions & member->versions)
			return wrong(r, "%s is there already", member->name);
	if (member->type && member->type->depth >= DEPTH_MAX)
		return full(r, DEPTH_MAX, "types inside one another");
	if (member->type && member->type->depth >= type->depth)
		type->depth = member->type->depth + 1;
	for (int version = 1; version <= VERSION_MAX; version++)
		if (!member->optional && member->versions >> version & 1)
			type->required[version] |= 1ULL << type->count;
	added = &r->all->members[r->used->members++];
	*added = *member;
	if (added->type) {
		added->number = type->count;
		added->bit = 1ULL << type->count;
		added->own_tag = added->tag ?: added->type->tag;
	}
	type->count++;
	return 0;
}

static int read_field(struct reader *r)
{
	struct member field = { .versions = r->versions };
	int err;

	if (!r->word[1] || r->word[2] || !take_word(r, "versions")) {
		field.optional = take_mark(r, '?');
		err = take_name(r, &field.name, &field.key) ?: take_tag(r, &field.tag) ?:
		      take_type(r, &field.type);
		if (!err && *r->word)
			err = take_versions(r, &field.versions);
		return err ?: add_member(r, &field);
	}
	return take_versions(r, &r->versions);
}

/* NAME, or NAME=N; each is one more than the one before. */
static int read_names(struct reader *r)
{
	const struct type *type = r->type;
	bool bits = type->scalar == &scalar_bits;
	int err = 0;

	while (*r->word && !err) {
		struct member member = { .versions = ALL_VERSIONS };
		__s64 number = type->count ? type->members[type->count - 1].number + 1LL : 0;
		char *equals = strchr(*r->word, '=');
		const char *text = equals ? equals + 1 : "";

		if ((equals && !take_integer(&text, &number)) || *text || number != (__s32)number ||
		    (bits && number >> 8))
			return wanted(r, "a name, or NAME=NUMBER");
		if (equals)
			*equals = '\0';
		member.number = number;
		err = take_name(r, &member.name, &member.key) ?: add_member(r, &member);
	}
	return err;
}

static int start_type(struct reader *r, struct type model, int (*detail)(struct reader *r))
{
	model.members = r->all->members + r->used->members;
	r->detail = detail;
	r->versions = ALL_VERSIONS;
	return take_name(r, &model.name, &model.key) ?: new_type(r, &model, &r->type);
}

static int read_enum(struct reader *r)
{
	return start_type(r, scalar_type(&scalar_enum), read_names) ?: read_names(r);
}

static int read_bits(struct reader *r)
{
	struct type type = scalar_type(&scalar_bits);
	int err;

	type.sized = false;
	err = start_type(r, type, read_names);
	if (!err && at_number(r))
		err = take_range(r, 0, SCALAR_MAX, &r->type->min, &r->type->max);
	return err ?: read_names(r);
}

static int read_alias(struct reader *r)
{
	const struct type *base = NULL;
	const char *name = NULL;
	struct type *type;
	__u64 key = 0;
	int err;

	err = take_name(r, &name, &key) ?: take_type(r, &base);
	if (!base)
		return err;
	err = new_type(r, base, &type);
	if (err)
		return err;
	type->name = name;
	type->key = key;
	if (type->scalar && at_number(r))
		err = take_range(r, base->min, base->max, &type->min, &type->max);
	if (!err && type->tag != NO_TAG && take_word(r, "tag"))
		err = take_tag(r, &type->tag) ?: type->tag == NO_TAG ? wanted(r, "a tag") : 0;
	return err;
}

static int take_likeness(struct reader *r)
{
	const struct type *other = NULL;
	int err = take_type(r, &other);

	if (!err && (other->scalar || other->item))
		return wrong(r, "only a sequence, set or choice has fields to start from");
	for (unsigned int i = 0; !err && i < other->count; i++)
		err = add_member(r, &other->members[i]);
	return err;
}

static int read_group(struct reader *r, enum shape kind, __u32 tag)
{
	int err = start_type(r, (struct type){ .shape = kind, .tag = tag, .constructed = true },
			     read_field);

	while (!err && *r->word) {
		if (take_word(r, "like")) {
			err = take_likeness(r);
		} else if (kind != SHAPE_CHOICE && take_word(r, "tag")) {
			err = take_tag(r, &tag);
			r->type->tag = tag ?: r->type->tag;
		} else if (kind != SHAPE_CHOICE && take_word(r, "bare")) {
			err = take_versions(r, &r->type->bare);
		} else if (kind == SHAPE_CHOICE && take_word(r, "inside")) {
			r->type->shape = SHAPE_INSIDE;
			r->type->tag = TAG_OCTETS;
			r->type->constructed = false;
		} else {
			break;
		}
	}
	return err;
}

static int read_sequence(struct reader *r)
{
	return read_group(r, SHAPE_SEQUENCE, TAG_SEQUENCE);
}

static int read_set(struct reader *r)
{
	return read_group(r, SHAPE_SET, TAG_SET);
}

static int read_choice(struct reader *r)
{
	return read_group(r, SHAPE_CHOICE, NO_TAG);
}

/* Its fields must be those that the code for short messages knows, so it is not for users. */
static int read_tpdu(struct reader *r)
{
	if (r->all->used.types)
		return wrong(r, "use the type TPDU");
	return start_type(r, (struct type){ .shape = SHAPE_TPDU, .tag = TAG_OCTETS }, read_field);
}

static int read_family(struct reader *r)
{
	__u64 key = 0;
	int err = take_name(r, &r->family, &key);

	for (unsigned int i = 0; !err && i < r->used->entries; i++)
		if (key_of(r->all->entries[i].family) == key)
			r->family = r->all->entries[i].family;
	for (unsigned int i = 0; !err && i < r->used->contexts; i++)
		if (key_of(r->all->contexts[i].family) == key)
			r->family = r->all->contexts[i].family;
	return err;
}

/* A "*" at the end of @oid stands for the version. */
static int add_context(struct reader *r, struct map_context context, const char *oid)
{
	size_t len = strlen(oid);
	char text[LINE_SIZE + 8];

	if (r->used->contexts == CONTEXTS_MAX)
		return full(r, CONTEXTS_MAX, "contexts");
	snprintf(text, sizeof(text), "%s", oid);
	if (oid[len - 1] == '*')
		text[len - 1] = '0' + context.version;
	if (strcasecmp(oid, "none") && tcap_parse_ident(text, &context.ident))
		return wrong(r, "expected an object identifier or none, not \"%.64s\"", oid);
	context.digest = ident_digest(&context.ident);
	context.implied = context.ident.form == TCAP_CODE_NONE ||
			  (context.version == 1 && !strcmp(context.family, "map"));
	snprintf(text, sizeof(text), "%s-v%u", context.name, context.version);
	r->all->contexts[r->used->contexts] = context;
	return keep(r, text, &r->all->contexts[r->used->contexts++].name);
}

static int read_context(struct reader *r)
{
	struct map_context context = { .family = r->family };
	__u8 versions = 0;
	const char *oid;
	int err;

	err = take_name(r, &context.name, &context.key) ?: take_versions(r, &versions);
	if (err || !*r->word)
		return err ?: wanted(r, "an object identifier or none");
	oid = *r->word++;
	context.referenced = take_word(r, "referenced");
	for (context.version = 1; !err && context.version <= VERSION_MAX; context.version++)
		if (versions >> context.version & 1)
			err = add_context(r, context, oid);
	return err;
}

static int take_parameter(struct reader *r, struct parameter *parameter)
{
	int err;

	parameter->optional = take_mark(r, '?');
	err = take_type(r, &parameter->type);
	if (!err && (parameter->type->scalar || parameter->type->item))
		return wrong(r, "a parameter is a sequence, set or choice, so that it has names");
	return err;
}

static int take_context(struct reader *r)
{
	__u64 key = *r->word ? key_of(*r->word) : 0, *slot = r->entry->contexts;

	while (*slot)
		if (++slot == r->entry->contexts + CONTEXTS_OF_ENTRY)
			return full(r, CONTEXTS_OF_ENTRY, "contexts of one operation");
	for (unsigned int i = 0; i < r->used->contexts; i++)
		if (r->all->contexts[i].key == key)
			*slot = key;
	if (!*slot)
		return wanted(r, "a context that is described above");
	r->word++;
	return 0;
}

static int read_properties(struct reader *r)
{
	struct entry *entry = r->entry;
	bool operation = entry->role == TCAP_INVOKE;
	__s64 number = 0, same;
	int err = 0;

	while (!err && *r->word) {
		if (take_word(r, "versions")) {
			err = take_versions(r, &entry->versions);
		} else if (take_word(r, operation ? "argument" : "parameter")) {
			err = take_parameter(r, &entry->argument);
		} else if (!operation) {
			return wanted(r, "versions or parameter");
		} else if (take_word(r, "result")) {
			err = take_parameter(r, &entry->result);
		} else if (take_word(r, "in")) {
			err = take_context(r);
		} else if (take_word(r, "class")) {
			err = take_range(r, 1, 4, &number, &same);
			entry->code.op_class = number;
		} else if (take_word(r, "timer")) {
			take_mark(r, 's');
			err = take_range(r, 1, TCAP_TIMEOUT_MAX / 1000, &number, &same);
			entry->code.timeout_ms = err ? 0 : number * 1000;
		} else {
			return wanted(r, "in, versions, class, timer, argument or result");
		}
	}
	return err;
}

static int read_entry(struct reader *r, enum tcap_rec_type role)
{
	const struct parameter none = { r->all->types, true };
	struct entry *entry = &r->all->entries[r->used->entries];
	int err;

	if (r->used->entries == ENTRIES_MAX)
		return full(r, ENTRIES_MAX, "operations and errors");
	r->used->entries++;
	*entry = (struct entry){
		.family = r->family, .role = role, .code.op_class = 1, .argument = none,
		.result = none, .versions = ALL_VERSIONS,
	};
	r->entry = entry;
	r->detail = read_properties;
	err = take_name(r, &entry->name, &entry->key) ?: take_code(r, &entry->code.ident);
	entry->digest = ident_digest(&entry->code.ident);
	if (!err && role == TCAP_REC_USER_INFO && entry->code.ident.form != TCAP_CODE_OID)
		return wrong(r, "information is known by an object identifier");
	return err ?: read_properties(r);
}

static int read_operation(struct reader *r)
{
	return read_entry(r, TCAP_INVOKE);
}

static int read_error(struct reader *r)
{
	return read_entry(r, TCAP_ERROR);
}

static int read_information(struct reader *r)
{
	return read_entry(r, TCAP_REC_USER_INFO);
}

static int end_statement(struct reader *r)
{
	const struct entry *entry = r->entry;
	const struct type *type = r->type;
	const char *lack = NULL;

	if (entry && entry->role == TCAP_INVOKE && !*entry->contexts)
		lack = "an operation needs \"in\" and a context";
	if (type && !type->count && (type->shape == SHAPE_CHOICE || type->shape == SHAPE_INSIDE))
		lack = "a choice needs an alternative";
	if (lack) {
		r->line = r->statement_line;
		return wrong(r, "%s", lack);
	}
	r->entry = NULL;
	r->type = NULL;
	r->detail = NULL;
	r->statement_line = r->line;
	return 0;
}

static int read_statement(struct reader *r)
{
	static const struct {
		const char *word;
		int (*read)(struct reader *r);
		bool in_family;
	} statements[] = {
		{ "family", read_family }, { "type", read_alias }, { "enum", read_enum },
		{ "bits", read_bits }, { "sequence", read_sequence }, { "set", read_set },
		{ "choice", read_choice }, { "tpdu", read_tpdu }, { "context", read_context, true },
		{ "operation", read_operation, true }, { "error", read_error, true },
		{ "information", read_information, true },
	};

	for (size_t i = 0; i < sizeof(statements) / sizeof(*statements); i++) {
		if (!take_word(r, statements[i].word))
			continue;
		if (statements[i].in_family && !r->family)
			return wrong(r, "\"family\" must come first");
		return statements[i].read(r);
	}
	return wanted(r, "a statement, or an indented line");
}

static int read_line(struct reader *r, const char *text, size_t len)
{
	char line[LINE_SIZE], *words[WORDS_MAX + 2] = {}, *rest;
	size_t count = 0;
	int err;

	if (len >= sizeof(line))
		return full(r, LINE_SIZE - 1, "octets in a line");
	*(char *)mempcpy(line, text, len) = '\0';
	for (char *word = strtok_r(line, BLANKS, &rest); word;
	     word = strtok_r(NULL, BLANKS, &rest)) {
		if (count == WORDS_MAX)
			return full(r, WORDS_MAX, "words in a line");
		words[count++] = word;
	}
	if (!count)
		return 0;
	r->word = words;
	if (*words != line && r->detail)
		err = r->detail(r);
	else
		err = end_statement(r) ?: read_statement(r);
	if (!err && *r->word)
		err = wanted(r, "the end of the line");
	r->word = NULL;
	return err;
}

int description_read(struct catalogue *catalogue, struct extent *used, const char *text,
		     struct map_fault *fault)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	struct reader r = { catalogue, used, fault };
	int err = 0;

	if (!used->types)
		add_first_types(&r);
	if (!strncmp(text, byte_order_mark, strlen(byte_order_mark)))
		text += strlen(byte_order_mark);
	while (*text && !err) {
		r.line++;
		err = read_line(&r, text, strcspn(text, "#\r\n"));
		text += strcspn(text, "\r\n");
		text += !strncmp(text, "\r\n", 2) ? 2 : !!*text;
	}
	return err ?: end_statement(&r);
}
