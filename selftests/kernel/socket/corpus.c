// SPDX-License-Identifier: GPL-2.0
/* Other people's Begins and Queries reach an application, with their parameters intact. */

#include "kernel/test.h"
#include "lib/corpus.h"

/* As much BER as it takes to find the parameters without the product's codec. */
struct element {
	const uint8_t *start;
	const uint8_t *contents;
	const uint8_t *contents_end;
	const uint8_t *end;
};

/* NOLINTNEXTLINE(misc-no-recursion) */
static struct element element_at(const uint8_t *pos)
{
	struct element element = { pos };
	size_t len = 0;

	if ((*pos++ & 0x1f) == 0x1f) {
		while (*pos++ & 0x80)
			;
	}
	if (*pos == 0x80) {
		for (element.contents = ++pos; pos[0] || pos[1];)
			pos = element_at(pos).end;
		return (struct element){ element.start, element.contents, pos, pos + 2 };
	}
	if (*pos < 0x80) {
		len = *pos++;
	} else {
		for (int octets = *pos++ & 0x7f; octets; octets--)
			len = len << 8 | *pos++;
	}
	return (struct element){ element.start, pos, pos + len, pos + len };
}

static const char *parameter_of(struct element component)
{
	bool itu_result = *component.start == 0xa2 || *component.start == 0xa7;
	const uint8_t *pos = element_at(component.contents).end;

	if (itu_result && pos < component.contents_end) {
		component = element_at(pos);
		pos = component.contents;
	}
	if (*pos == 0x80 && *component.start == 0xa1)
		pos = element_at(pos).end;
	/* The code, which an ANSI result lacks. */
	if (pos < component.contents_end && *component.start != 0xea && *component.start != 0xee)
		pos = element_at(pos).end;
	return hex(pos, component.contents_end - pos);
}

static struct element components_of(const struct bytes *wire)
{
	struct element message = element_at(wire->data), part;

	for (part.end = message.contents; part.end < message.contents_end;) {
		part = element_at(part.end);
		if (*part.start == 0x6c || *part.start == 0xe8)
			return part;
	}
	return (struct element){};
}

static const char *code_text(const struct tcap_rec *rec)
{
	char text[TCAP_TEXT_SIZE];
	struct tcap_ident ident;

	if (!rec)
		return "-";
	if (tcap_get_ident(rec, &ident)->form == TCAP_CODE_OID)
		return str("%s", tcap_format_ident(&ident, text));
	return str("%d", ident.value);
}

/* An outcome answers nothing in a new dialogue, so its parameter comes in a reject. */
static void check_component(const struct tcap_component *comp, const char *listed,
			    struct element wire)
{
	const uint8_t *parameter;
	size_t len;

	if (strncmp(listed, "invoke", 6))
		CHECK(comp->rec.type == TCAP_REJECT && comp->flags & TCAP_C_LOCAL_REJECT);
	else
		check_string(listed, str("invoke:%d:%s", comp->invoke_id, code_text(&comp->rec)));
	parameter = tcap_parameter(comp, &len);
	check_string(parameter_of(wire), hex(parameter, len));
}

static void check_row(const struct corpus *corpus, const struct bytes *wire)
{
	struct element components = components_of(wire), component = { .end = components.contents };
	const struct tcap_rec *rec;
	struct text listed = {};
	char *rest = listed.s;

	text_add(&listed, "%s", corpus_cell(corpus, "components"));
	check_string(corpus_cell(corpus, "acn"),
		     code_text(tcap_find(&last_event, TCAP_REC_CONTEXT)));
	tcap_for_each(rec, &last_event) {
		if (!tcap_component(rec))
			continue;
		CHECK(rest && component.end < components.contents_end);
		component = element_at(component.end);
		check_component(tcap_component(rec), strsep(&rest, ","), component);
	}
	CHECK(component.end == components.contents_end);
}

/* Which no Begin may have (Q.774 3.2.2.1). */
static bool has_dialogue_response(const struct bytes *wire)
{
	struct bytes start = bytes("06{00118605010101} a0");
	const uint8_t *found = memmem(wire->data, wire->len, start.data, start.len);

	return found && *element_at(found + start.len - 1).contents == 0x61;
}

static void check_file(const char *name, const char *type, const char *settings)
{
	struct peer *peer = start_node(settings);
	int fd = app_server("ssn=6"), sent = 0;
	static struct corpus corpus;

	for (corpus_open(&corpus, name); corpus_next(&corpus);) {
		struct bytes wire = bytes("%s", corpus_cell(&corpus, "hex"));

		if (strncmp(corpus_cell(&corpus, "type"), type, strlen(type)))
			continue;
		peer_tcap(peer, "%s", corpus_cell(&corpus, "hex"));
		if (has_dialogue_response(&wire)) {
			peer_expect_tcap(peer, "67{49{%s}" WIRE_PORTION("64{800101}") "}",
					 corpus_cell(&corpus, "otid"));
			continue;
		}
		peer_sync(peer);
		nl_check("dialogue handle=%llu peer-tid=%s", expect(fd, "begin *"),
			 corpus_cell(&corpus, "otid"));
		check_row(&corpus, &wire);
		request(fd, "end %llu prearranged", last_event.msg.dialogue);
		sent++;
	}
	fprintf(stderr, "# %d sent\n", sent);
	CHECK(sent);
}

NODE_TEST(itu_begins)
{
	check_file("tcap-itu", "begin", "");
}

NODE_TEST(ansi_queries)
{
	check_file("tcap-ansi", "query", "variant=ansi sccp-layout=itu");
}
