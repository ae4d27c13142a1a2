// SPDX-License-Identifier: GPL-2.0
/* tcapctl decode: shows the messages in hex or a capture. */
#include "input.h"
#include "names.h"
#include "show.h"
#include "tcapctl/commands.h"
#include "tcapctl/failure.h"

enum { DECODE_LAYER = 1, DECODE_LAYOUT, DECODE_PC_FORMAT, DECODE_LADDER, DECODE_DESCRIPTION };

static const struct field decode_fields[] = {
	LAYER_FIELD(DECODE_LAYER),
	{ "sccp-layout", DECODE_LAYOUT, &type_word, "of addresses (guessed)", FIELD_DERIVED,
	  .words = variant_words },
	{ "pc-format", DECODE_PC_FORMAT, &type_word, "of point codes (guessed)", FIELD_DERIVED,
	  .words = pc_format_words },
	{ "ladder", DECODE_LADDER, &type_flag, "draw the exchange instead of a tree" },
	DESCRIPTION_FIELD(DECODE_DESCRIPTION),
	{}
};

static const struct kind decode_arguments = {
	"decode", decode_fields, "show what hex, or a pcap or pcapng file, holds",
	"620f48031200ff6c08a10602010102013b",
};

struct decoder {
	struct input input;
	struct session *session;
	struct parties parties;
	struct dialogues *dialogues;
	bool ladder;
};

static void show(struct input *input, struct json_object *message)
{
	struct decoder *decoder = (struct decoder *)input;

	if (json_object_object_get(message, "tcap"))
		names_add_tracked(json_object_object_get(message, "tcap"), decoder->dialogues);
	if (decoder->session->json) {
		session_list(decoder->session, json_object_get(message));
	} else if (decoder->ladder) {
		show_rung(&decoder->parties, message);
	} else {
		if (input->tally.messages)
			putchar('\n');
		show_tree(&input->dissector, message);
	}
}

static int decode_run(struct session *session, char *const *words)
{
	struct decoder decoder = { .input.take = show, .session = session };
	struct input *input = &decoder.input;
	struct draft args;
	char **sources;
	int err;

	err = parse_operands(&decode_arguments, words, &args, &sources);
	input->layer = attrs_number(draft_attrs(&args), DECODE_LAYER, LAYER_AUTO);
	input->dissector.layout = attrs_number(draft_attrs(&args), DECODE_LAYOUT, TCAP_UNSET);
	input->dissector.pc_format = attrs_number(draft_attrs(&args), DECODE_PC_FORMAT, TCAP_UNSET);
	decoder.ladder = attrs_number(draft_attrs(&args), DECODE_LADDER, 0);
	decoder.dialogues = must(calloc(1, sizeof(*decoder.dialogues)));
	err = err ?: names_load(draft_attrs(&args), DECODE_DESCRIPTION) ?:
	      input_read(input, sources);
	free(decoder.dialogues);
	free(sources);
	if (!err || input->tally.messages)
		session_end_list(session);
	if (!err && !input->tally.messages)
		return complain(ENOMSG, "found no SS7 message");
	return err ?: input->tally.faults ? EXIT_FAILURE : 0;
}

const struct command decode_command = {
	&decode_arguments, decode_run, "[HEX...|FILE...|-] [KEYWORD VALUE]..."
};
