// SPDX-License-Identifier: GPL-2.0
/* Between the lines of "app.h" and datagrams. */

#include <ctype.h>
#include <endian.h>

#include "app.h"
#include "bytes.h"
#include "text.h"

#define PRIMITIVES	"none uni begin continue end u-abort p-abort notice local status " \
			"description"
#define RECORDS		"none from context user-info security confidentiality abort-info status " \
			"serial repeats memo guard sls priority ids label returned peer state"
#define COMPONENTS	"invoke result error reject cancel timer-reset"
#define REASONS		"none refused not-given context . . . . . . . . . . . . " \
			"cause abnormal-dialogue no-common-portion guard operator"
#define STATUSES	"available restricted unavailable congestion"
/* By bit. */
#define MSG_FLAGS	"return sequence important no-permission no-version . . . " \
			"prearranged no-segment trial . . . . . final local portion " \
			"bad-user-info repeated pending"
#define COMPONENT_FLAGS	"not-last is-linked no-id . . . . . local remote"

__thread struct tcap_buf last_request, last_event;

struct field {
	const char *name;
	size_t offset;
	size_t size;
	const char *words;
};

#define FIELD(type, name, member, ...) \
	{ name, offsetof(struct type, member), sizeof(((struct type *)0)->member), __VA_ARGS__ }

static const struct field msg_fields[] = {
	FIELD(tcap_msg, "cookie", cookie), FIELD(tcap_msg, "reason", reason, REASONS),
	FIELD(tcap_msg, "cause", cause), FIELD(tcap_msg, "importance", importance),
	FIELD(tcap_msg, "reserved", reserved), FIELD(tcap_msg, "reserved2", reserved2), {}
};

static const struct field component_fields[] = {
	FIELD(tcap_component, "linked", linked_id), FIELD(tcap_component, "class", op_class),
	FIELD(tcap_component, "type", problem_type), FIELD(tcap_component, "problem", problem),
	FIELD(tcap_component, "timeout", timeout_ms), FIELD(tcap_component, "reserved", reserved),
	{}
};

static const struct field status_fields[] = {
	FIELD(tcap_rec_status, "pc", pc), FIELD(tcap_rec_status, "wildcard", wildcard),
	FIELD(tcap_rec_status, "ssn", ssn), FIELD(tcap_rec_status, "level", level), {}
};

static const struct field label_fields[] = {
	FIELD(tcap_rec_label, "opc", opc), FIELD(tcap_rec_label, "dpc", dpc),
	FIELD(tcap_rec_label, "sls", sls), FIELD(tcap_rec_label, "priority", priority),
	FIELD(tcap_rec_label, "reserved", reserved), {}
};

static const struct field addr_fields[] = {
	FIELD(tcap_addr, "ssn", ssn), FIELD(tcap_addr, "gti", gti), FIELD(tcap_addr, "tt", tt),
	FIELD(tcap_addr, "np", np), FIELD(tcap_addr, "nai", nai),
	FIELD(tcap_addr, "reserved", reserved), {}
};

/* Where a field's octets lie in a uint64_t. */
static void *low_octets(uint64_t *number, size_t size)
{
	return (char *)number + (htobe16(1) == 1 ? sizeof(*number) - size : 0);
}

static uint64_t number_or_word(const char *words, const char *text)
{
	return words && !isdigit(*text) ? word_index(words, text) : text_number(text);
}

/* Sets a field, or returns a flag. */
static uint32_t parse_word(void *object, const struct field *field, const char *flags, char *value)
{
	const char *name = strsep(&value, "=");
	uint64_t number;

	if (!value)
		return 1U << word_index(flags, name);
	if (!strcmp(name, "flags"))
		return text_number(value);
	while (strcmp(field->name, name))
		CHECK((++field)->name);
	number = number_or_word(field->words, value);
	memcpy((char *)object + field->offset, low_octets(&number, field->size), field->size);
	return 0;
}

static void add_fields(struct text *text, const void *object, const struct field *field,
		       const char *separator)
{
	for (; field->name; field++) {
		uint64_t number = 0;

		memcpy(low_octets(&number, field->size), (const char *)object + field->offset,
		       field->size);
		if (number)
			text_add(text, "%s%s=%s", separator, field->name,
				 field->words ? word_at(field->words, number) :
						str("%llu", (unsigned long long)number));
	}
}

static void add_flags(struct text *text, uint32_t flags, const char *words)
{
	for (; flags; flags &= flags - 1)
		text_add(text, " %s", word_at(words, __builtin_ctz(flags)));
}

struct sockaddr_tcap socket_name(const char *text)
{
	struct sockaddr_tcap name = { .stcap_family = tcap_family() };
	const char *slash = strchr(text, '/');

	if (slash) {
		memcpy(name.stcap_network, text, slash - text);
		text = slash + 1;
	}
	/* This format has the widest point codes, and ITU's titles. */
	if (*text && tcap_parse_addr(text, TCAP_PC_CHINA, &name.stcap_addr))
		fail("\"%s\" is not an address", text);
	return name;
}

const char *address_text(const struct tcap_addr *addr)
{
	size_t digits = strnlen(addr->digits, TCAP_DIGITS_MAX);
	struct text text;

	text_clear(&text);
	if (addr->flags & TCAP_ADDR_PC || addr->pc)
		text_add(&text, ",%s=%u", addr->flags & TCAP_ADDR_HIDE_PC ? "opc" : "pc", addr->pc);
	if (digits)
		text_add(&text, ",gt=%.*s", (int)digits, addr->digits);
	add_fields(&text, addr, addr_fields, ",");
	if (addr->gti)
		text_add(&text, ",ri=%s", addr->flags & TCAP_ADDR_ROUTE_GT ? "gt" : "ssn");
	for (; digits < TCAP_DIGITS_MAX; digits++)
		CHECK_EQ(0, addr->digits[digits]);
	return str("%s", text.len ? text.s + 1 : "");
}

static char *next_word(char **rest)
{
	char *word;

	do {
		word = strsep(rest, " ");
	} while (word && !*word);
	return word;
}

static struct bytes parse_data(char *text)
{
	for (char *pos = text; pos && (pos = strchr(pos, '_'));)
		*pos = ' ';
	return bytes("%s", text ?: "");
}

static struct tcap_ident parse_ident(const char *text)
{
	struct tcap_ident ident;

	if (tcap_parse_ident(text, &ident))
		fail("\"%s\" is not a code", text);
	return ident;
}

static void parse_component(struct tcap_buf *buf, enum tcap_rec_type type, char *rest)
{
	struct tcap_component fields = {}, *comp;
	int id = (int)text_number(next_word(&rest));
	struct tcap_ident code = {};
	struct bytes data;
	char *word;

	data.len = 0;
	while ((word = next_word(&rest))) {
		if (!strncmp(word, "code=", 5))
			code = parse_ident(word + 5);
		else if (!strncmp(word, "data=", 5))
			data = parse_data(word + 5);
		else
			fields.flags |= parse_word(&fields, component_fields, COMPONENT_FLAGS,
						   word);
	}
	comp = tcap_put_component(buf, type, id, &code, data.data, data.len);
	fields.rec = comp->rec;
	fields.invoke_id = comp->invoke_id;
	fields.code = comp->code;
	*comp = fields;
}

static bool has_value(unsigned int type)
{
	return type == TCAP_REC_SERIAL || type == TCAP_REC_REPEATS || type == TCAP_REC_RETURNED ||
	       type == TCAP_REC_STATE || (type >= TCAP_REC_GUARD && type <= TCAP_REC_PRIORITY);
}

static void parse_record(struct tcap_buf *buf, char *rest)
{
	const char *name = next_word(&rest);
	unsigned int type = isdigit(*name) ? text_number(name) :
			    strstr(COMPONENTS, name) ? TCAP_INVOKE + word_index(COMPONENTS, name) :
						       word_index(RECORDS, name);
	struct sockaddr_tcap local;
	struct tcap_ident ident;
	struct bytes data;

	if (type >= TCAP_INVOKE && type <= TCAP_TIMER_RESET && !isdigit(*name)) {
		parse_component(buf, type, rest);
	} else if (type == TCAP_REC_LOCAL_ADDR && !isdigit(*name)) {
		local = socket_name(next_word(&rest));
		tcap_put_local_addr(buf, &local.stcap_addr);
	} else if ((type == TCAP_REC_CONTEXT || type == TCAP_REC_SECURITY) && !isdigit(*name)) {
		ident = parse_ident(next_word(&rest));
		tcap_put_ident(buf, type, &ident);
	} else if (has_value(type) && !isdigit(*name)) {
		tcap_put_number(buf, type, text_number(next_word(&rest)));
	} else {
		data = parse_data(rest);
		tcap_put_data(buf, type, data.data, data.len);
	}
}

void build_request(struct tcap_buf *buf, const char *fmt, ...)
{
	char *records, *rest, *word;
	struct text line;

	TEXT_FORMAT(&line, fmt);
	records = line.s;
	rest = strsep(&records, ";");
	tcap_start(buf, number_or_word(PRIMITIVES, next_word(&rest)), 0);
	while ((word = next_word(&rest))) {
		if (isdigit(*word))
			buf->msg.dialogue = text_number(word);
		else if (!strncmp(word, "to=", 3))
			buf->peer = socket_name(word + 3);
		else
			buf->msg.flags |= parse_word(&buf->msg, msg_fields, MSG_FLAGS, word);
	}
	while (records)
		parse_record(buf, strsep(&records, ";"));
	CHECK_EQ(0, buf->error);
}

static void add_ident(struct text *text, const char *prefix, const struct tcap_rec *rec)
{
	char ident_text[TCAP_TEXT_SIZE];
	struct tcap_ident ident;

	if (tcap_get_ident(rec, &ident)->form)
		text_add(text, " %s%s", prefix, tcap_format_ident(&ident, ident_text));
}

static void add_component(struct text *text, const struct tcap_component *comp)
{
	size_t len;
	const uint8_t *data = tcap_parameter(comp, &len);

	text_add(text, "; %s %d", word_at(COMPONENTS, comp->rec.type - TCAP_INVOKE),
		 comp->invoke_id);
	add_fields(text, comp, component_fields, " ");
	add_flags(text, comp->flags, COMPONENT_FLAGS);
	add_ident(text, "code=", &comp->rec);
	if (len)
		text_add(text, " data=%s", hex(data, len));
}

static void add_id(struct text *text, const char *name, uint32_t value, int len)
{
	if (len)
		text_add(text, " %s=%0*x", name, 2 * len, value);
	else
		CHECK_EQ(0, value);
}

static void add_structure(struct text *text, const struct tcap_rec *rec)
{
	const struct tcap_rec_label *label = (const struct tcap_rec_label *)rec;
	const struct tcap_rec_ids *ids = (const struct tcap_rec_ids *)rec;

	if (has_value(rec->type)) {
		text_add(text, " %u", ((const struct tcap_rec_value *)rec)->value);
	} else if (rec->type == TCAP_REC_IDS) {
		add_id(text, "local", ids->local, ids->local_len);
		add_id(text, "peer", ids->peer, ids->peer_len);
	} else if (rec->type == TCAP_REC_LABEL) {
		add_fields(text, label, label_fields, " ");
		text_add(text, " link=%s", label->link);
	} else if (rec->type == TCAP_REC_PEER_ADDR) {
		text_add(text, " %s", address_text(&((const struct tcap_rec_addr *)rec)->addr));
	}
}

static void add_record(struct text *text, const struct tcap_rec *rec)
{
	const struct tcap_rec_status *status = (const struct tcap_rec_status *)rec;
	size_t len;
	const uint8_t *data = tcap_data(rec, &len);

	if (rec->type == TCAP_REC_STATUS) {
		text_add(text, "; %s", word_at(STATUSES, status->status));
		add_fields(text, status, status_fields, " ");
		return;
	}
	text_add(text, "; %s", word_at(RECORDS, rec->type));
	add_structure(text, rec);
	if (rec->type == TCAP_REC_CONTEXT || rec->type == TCAP_REC_SECURITY)
		add_ident(text, "", rec);
	else if (len)
		text_add(text, " %s", hex(data, len));
}

static void check_component(const struct tcap_component *comp)
{
	CHECK_EQ(sizeof(*comp), comp->rec.head);
	CHECK(comp->rec.head + comp->code.oid_len <= comp->rec.len);
	CHECK(!(comp->reserved[0] | comp->reserved[1] | comp->reserved[2] | comp->code.reserved));
	CHECK(comp->code.form <= TCAP_CODE_PRIVATE && (comp->code.form || !comp->code.value));
	CHECK_EQ(comp->code.form == TCAP_CODE_OID, !!comp->code.oid_len);
	CHECK(comp->flags & TCAP_C_LINKED || !comp->linked_id);
	CHECK(comp->rec.type == TCAP_REJECT || !(comp->problem_type | comp->problem));
}

void check_event(const struct tcap_buf *event)
{
	const struct tcap_rec *rec;
	size_t pos = event->msg.head;

	CHECK(event->len >= pos && pos == sizeof(event->msg));
	CHECK(!event->msg.reserved && !event->msg.reserved2);
	tcap_for_each(rec, event) {
		CHECK(rec->head >= sizeof(*rec) && rec->len >= rec->head);
		CHECK(pos + rec->len <= event->len);
		if (tcap_component(rec))
			check_component(tcap_component(rec));
		for (pos += rec->len; pos % 4 && pos < event->len; pos++)
			CHECK_EQ(0, event->bytes[pos]);
	}
}

const char *event_text(const struct tcap_buf *event)
{
	const struct tcap_rec *rec;
	struct text text;

	check_event(event);
	text_clear(&text);
	text_add(&text, "%s", word_at(PRIMITIVES, event->msg.type));
	if (event->msg.dialogue)
		text_add(&text, " %llu", event->msg.dialogue);
	add_fields(&text, &event->msg, msg_fields, " ");
	add_flags(&text, event->msg.flags, MSG_FLAGS);
	for (int type = TCAP_REC_CONTEXT; type <= TCAP_REC_STATE; type++) {
		rec = tcap_find(event, type);
		if (rec)
			add_record(&text, rec);
	}
	tcap_for_each(rec, event) {
		if (tcap_component(rec))
			add_component(&text, tcap_component(rec));
	}
	return str("%s", text.s);
}
