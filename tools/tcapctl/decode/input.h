/* SPDX-License-Identifier: GPL-2.0 */
/* Reads hex, or captures, and dissects them with the module's own codec. */
#ifndef TCAPCTL_DECODE_INPUT_H
#define TCAPCTL_DECODE_INPUT_H

#include "dissect.h"

struct tally {
	size_t messages;
	size_t faults;
	size_t doubts;
};

/**
 * struct input - a run over some sources
 * @dissector: the caller sets its formats
 * @layer: where they start, or LAYER_AUTO
 * @take: gets each message, before @tally has it
 * @tally: so far
 * @time: of the frame, in ns; 0 for hex
 * @hinted: a pc-format has been suggested
 */
struct input {
	struct dissector dissector;
	enum protocol layer;
	void (*take)(struct input *input, struct json_object *message);
	struct tally tally;
	u64 time;
	bool hinted;
};

extern const char *const layer_words[];

#define LAYER_FIELD(attr) \
	{ "layer", attr, &type_word, "where the hex starts", .words = layer_words }

/* Files, or hex; standard input if there is neither. */
int input_read(struct input *input, char *const *sources);

#endif
