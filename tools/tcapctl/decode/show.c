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

static enum ladder_side take_side(const struct ladder *ladder, struct parties *parties,
				  const struct json_object *message)
{
	struct parties ends;

	name_end(message, true, ends.left);
	name_end(message, false, ends.right);
	if (!strcmp(ends.left, parties->right) && !strcmp(ends.right, parties->left))
		return LADDER_RIGHT;
	if (strcmp(ends.left, parties->left) || strcmp(ends.right, parties->right)) {
		if (*parties->left)
			putchar('\n');
		*parties = ends;
		ladder_start(ladder, ends.left, ends.right);
	}
	return LADDER_LEFT;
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
