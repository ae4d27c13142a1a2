// SPDX-License-Identifier: GPL-2.0
#include "common/colour.h"
#include "show.h"
#include "tree.h"

#define ROW_OCTETS	16

static void print_fault(const struct dissector *d, const struct json_object *fault)
{
	u32 i, offset = d->fault_at - d->octets.data, row = offset - offset % ROW_OCTETS;

	colour_print(stdout, COLOUR_BAD, "fault");
	printf(" in %s at offset %u (0x%x): %s\n  %04x ", json_string(fault, "layer"), offset,
	       offset, json_string(fault, "reason"), row);
	for (i = row; i < MIN(row + ROW_OCTETS, d->octets.len); i++)
		printf(" %02x", d->octets.data[i]);
	printf("\n%*s", 8 + 3 * (int)(offset - row), "");
	colour_print(stdout, COLOUR_BAD, "^^");
	putchar('\n');
}

void show_tree(const struct dissector *d, struct json_object *message)
{
	char *headline = tree_headline(message);
	struct json_object_iter layer;

	if (*headline)
		puts(headline);
	free(headline);
	json_object_object_foreachC(message, layer)
		if (json_object_is_type(layer.val, json_type_object) && strcmp(layer.key, "fault"))
			tree_print(layer.key, layer.val, 0);
	if (json_object_object_get(message, "fault"))
		print_fault(d, json_object_object_get(message, "fault"));
}

static void name_end(const struct json_object *message, bool source, char text[TCAP_TEXT_SIZE])
{
	const struct json_object *sctp = json_object_object_get(message, "sctp");
	const struct json_object *label = json_object_object_get(message, "m3ua") ?:
					  json_object_object_get(message, "mtp3");

	if (sctp)
		snprintf(text, TCAP_TEXT_SIZE, "%s port %s",
			 json_string(sctp, source ? "src" : "dst") ?: "sctp",
			 json_string(sctp, source ? "src_port" : "dst_port"));
	else if (json_string(label, "opc"))
		snprintf(text, TCAP_TEXT_SIZE, "pc %s", json_string(label, source ? "opc" : "dpc"));
	else
		snprintf(text, TCAP_TEXT_SIZE, "%s", source ? "sender" : "receiver");
}

/* By its point code, or else by its SCCP address; empty if neither tells it from the other. */
static void name_node(const struct json_object *message, bool source, char text[TCAP_TEXT_SIZE])
{
	const struct json_object *label = json_object_object_get(message, "m3ua") ?:
					  json_object_object_get(message, "mtp3");
	struct json_object *sccp = json_object_object_get(message, "sccp");
	struct json_object *called = json_object_object_get(sccp, "called");
	struct json_object *calling = json_object_object_get(sccp, "calling");
	const char *name = "";

	if (!json_object_equal(json_object_object_get(label, "opc"),
			       json_object_object_get(label, "dpc")))
		name = json_string(label, source ? "opc" : "dpc");
	else if (!json_object_equal(called, calling))
		name = json_text(source ? calling : called);
	snprintf(text, TCAP_TEXT_SIZE, "%s", name);
}

/* A probe, or text2pcap, may give the packets of both directions one IP header. */
static enum ladder_side correct_side(struct parties *parties, const struct json_object *message,
				     enum ladder_side by_header)
{
	struct ends from_left;

	name_node(message, by_header == LADDER_LEFT, from_left.left);
	name_node(message, by_header != LADDER_LEFT, from_left.right);
	if (!*parties->nodes.left)
		parties->nodes = from_left;
	if (*from_left.left && (!strcmp(from_left.left, parties->nodes.right) ||
				!strcmp(from_left.right, parties->nodes.left)))
		return by_header == LADDER_LEFT ? LADDER_RIGHT : LADDER_LEFT;
	return by_header;
}

static enum ladder_side take_side(const struct ladder *ladder, struct parties *parties,
				  const struct json_object *message)
{
	const struct ends *heading = &parties->heading;
	struct ends ends;

	name_end(message, true, ends.left);
	name_end(message, false, ends.right);
	if (!strcmp(ends.left, heading->left) && !strcmp(ends.right, heading->right))
		return correct_side(parties, message, LADDER_LEFT);
	if (!strcmp(ends.left, heading->right) && !strcmp(ends.right, heading->left))
		return correct_side(parties, message, LADDER_RIGHT);
	if (*heading->left)
		putchar('\n');
	*parties = (struct parties){ ends };
	ladder_start(ladder, ends.left, ends.right);
	return correct_side(parties, message, LADDER_LEFT);
}

void show_rung(struct parties *parties, struct json_object *message)
{
	struct json_object *tcap = json_object_object_get(message, "tcap");
	struct json_object *fault = json_object_object_get(message, "fault");
	const struct ladder ladder = { stdout };
	enum ladder_side from = take_side(&ladder, parties, message);
	const char *const *layer = WORDS("scmg", "sccp", "mtp3", "m3ua");
	char *headline;

	while (*layer && !json_object_object_get(message, *layer))
		layer++;
	if (tcap) {
		json_object_object_del(tcap, "variant");
		ladder_gap(&ladder);
		tree_draw(&ladder, from, tcap);
	} else if (*layer) {
		headline = tree_headline(json_object_object_get(message, *layer));
		ladder_arrow(&ladder, from, "%s %s", *layer, headline);
		free(headline);
	}
	if (fault)
		ladder_note(&ladder, from, "fault in %s at offset %s: %s",
			    json_string(fault, "layer"), json_string(fault, "offset"),
			    json_string(fault, "reason"));
}
