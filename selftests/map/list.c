// SPDX-License-Identifier: GPL-2.0
/*
 * Lists parameters with their fields, for tshark to judge. A line has a title, the context,
 * the role, the code, the name and the octets, then the fields; tabs are between.
 *
 *   map-test-list            the specimens
 *   map-test-list corpus     every component of the corpus that is described
 *   map-test-list seeds DIR  the specimens, as inputs for the fuzzer
 */
#include <stdio.h>

#include "codec/tcap.h"
#include "fields.h"
#include "lib/bytes.h"
#include "lib/corpus.h"
#include "map/catalogue.h"

#define DIALOGUES_MAX	512

static const char *seed_directory;

static void print_line(const char *title, struct map_value *value,
		       const struct map_context *context, const struct tcap_ident *code,
		       const __u8 *parameter, size_t len)
{
	char oid[TCAP_TEXT_SIZE], number[TCAP_TEXT_SIZE];
	static struct text fields;

	fields_text(&fields, value, "\t");
	printf("%s %s\t%s\t%s\t%s\t%s\t%s\t", title, context->name,
	       tcap_format_ident(&context->ident, oid), tcap_record_name(value->role),
	       tcap_format_ident(code, number), value->nodes->name, hex(parameter, len));
	for (const char *c = fields.s; *c; c++)
		putchar(*c == '\n' || *c == '\r' ? ' ' : *c);
	putchar('\n');
}

static void write_seed(const struct map_value *value, const struct map_context *context,
		       const __u8 *parameter, size_t len)
{
	const struct entry *entry = entry_by_key(context, value->role, value->nodes->key);
	const struct catalogue *all = catalogue_get();
	__u8 head[] = { entry - all->entries, context - all->contexts, value->role == TCAP_RESULT };
	FILE *file = fopen(str("%s/%s-%zu", seed_directory, hex(head, sizeof(head)), len), "w");
	static struct text fields;

	CHECK(file);
	fwrite(head, sizeof(head), 1, file);
	fwrite(parameter, len, 1, file);
	CHECK(!fclose(file));

	head[2] |= 2;
	fields_text(&fields, value, "\n");
	file = fopen(str("%s/%s", seed_directory, hex(head, sizeof(head))), "w");
	CHECK(file);
	fwrite(head, sizeof(head), 1, file);
	fwrite(fields.s, fields.len - !!fields.len, 1, file);
	CHECK(!fclose(file));
}

static void take_specimen(struct map_value *value, const struct map_context *context)
{
	__u8 parameter[MAP_ENCODED_SIZE];
	struct map_code code;
	int len = fields_survive(value, context, parameter);

	map_encode(value, context, &code, parameter);
	if (seed_directory)
		write_seed(value, context, parameter, len);
	else
		print_line("specimen", value, context, &code.ident, parameter, len);
}

static struct tcap_ident ident_of(const struct tcap_value *code)
{
	struct tcap_ident ident = { code->number, code->form, code->oid_len };

	if (code->oid_len)
		memcpy(ident.oid, code->oid, code->oid_len);
	return ident;
}

/* "fault" and "changed" lines are for the script to hold against what it knows of the corpus. */
static void take_component(const char *title, const struct map_context *context,
			   const struct tcap_comp *comp)
{
	struct tcap_ident code = ident_of(&comp->code);
	struct tcap_view given = comp->parameter;
	__u8 parameter[MAP_ENCODED_SIZE];
	static struct map_value value;
	int len, err;

	context = context ?: map_guess(&value, false, comp->type, &code, given.data, given.len);
	err = map_decode(&value, context, comp->type, &code, given.data, given.len);
	if (err) {
		printf("%s\t%s\t%d\t%s\n", err == -ENOENT ? "undescribed" : "fault", title,
		       code.value,
		       map_explain(&value));
		return;
	}
	len = fields_survive(&value, context, parameter);
	if (len != (int)given.len || (len && memcmp(parameter, given.data, len)))
		printf("changed\t%s\t%s\t%s\n", title, hex(given.data, given.len),
		       hex(parameter, len));
	print_line(title, &value, context, &code, given.data, given.len);
}

/* Messages after the first have the context of their dialogue, if the corpus has its start. */
static const struct tcap_ident *context_of(const struct tcap_pdu *pdu)
{
	static struct {
		__u32 tid;
		struct tcap_ident context;
	} known[DIALOGUES_MAX];
	static struct tcap_ident found;
	static unsigned int count;
	struct tcap_portion portion;

	found = (struct tcap_ident){};
	for (unsigned int i = 0; pdu->dtid.len && i < count; i++)
		if (known[i].tid == pdu->dtid.value)
			found = known[i].context;
	if (pdu->dialogue.data && !tcap_itu_syntax.decode_portion(pdu->dialogue, &portion) &&
	    portion.context.form)
		found = ident_of(&portion.context);
	CHECK(count < DIALOGUES_MAX);
	known[count].tid = pdu->otid.value;
	known[count].context = found;
	count += !!pdu->otid.len;
	return &found;
}

static void list_corpus(void)
{
	static struct corpus corpus;

	for (corpus_open(&corpus, "tcap-itu"); corpus_next(&corpus);) {
		struct bytes wire = bytes("%s", corpus_cell(&corpus, "hex"));
		const char *title = corpus_cell(&corpus, "name");
		const struct tcap_ident *named;
		struct tcap_comp comp;
		struct ber_reader r;
		struct tcap_pdu pdu;

		check_context("%s", title);
		if (tcap_itu_syntax.decode((struct tcap_view){ wire.data, wire.len }, &pdu))
			continue;
		named = context_of(&pdu);
		if (!pdu.components.data || (named->form && !map_context_by_ident(named)))
			continue;
		for (r = ber_reader(pdu.components);
		     !ber_done(&r) && !tcap_itu_syntax.decode_component(&r, &comp);)
			if (comp.type <= TCAP_ERROR && comp.code.form)
				take_component(title, map_context_by_ident(named), &comp);
	}
}

int main(int argc, char **argv)
{
	seed_directory = argc == 3 ? argv[2] : NULL;
	if (argc == 2)
		list_corpus();
	else
		visit_specimens(take_specimen);
	return 0;
}
