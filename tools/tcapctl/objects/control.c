// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>

#include "common/textfile.h"
#include "control.h"
#include "tcapctl/commands.h"
#include "tcapctl/failure.h"
#include "tcapctl/json.h"
#include "verbs.h"

static int run_line(struct session *session, char *line)
{
	char *words[WORDS_MAX + 1] = {};
	const struct kind *kind;

	if (textfile_words(line, words, WORDS_MAX) <= 0)
		return misuse(EINVAL, "no words, too many, or an open quotation");
	if (!strcasecmp(*words, "stats"))
		return stats_command.run(session, words + 1);
	kind = kind_by_name(*words, TYPED_KINDS);
	if (!kind)
		return misuse(EINVAL, "unknown object \"%.40s\"", *words);
	return verb_run(session, kind, words + 1);
}

int control_run(struct control_reply *reply, const char *fmt, ...)
{
	struct session session = { .json = true, .captured = must(json_object_new_array()) };
	va_list args;
	char *line;
	int err;

	va_start(args, fmt);
	if (vasprintf(&line, fmt, args) < 0)
		line = NULL;
	va_end(args);
	err = run_line(&session, must(line));
	free(line);

	if (reply) {
		reply->json = !err && session.listing ? json_object_get(session.captured) : NULL;
		snprintf(reply->error, sizeof(reply->error), "%s", err ? failure_text() : "");
	} else if (err) {
		failure_print();
	}
	json_object_put(session.captured);
	session_end(&session);
	return err;
}

int64_t control_counter(const char *name)
{
	struct control_reply reply;
	struct json_object *entry;
	int64_t sum = -ENOENT;
	int err;

	err = control_run(&reply, "stats");
	if (err)
		return err;
	json_for_each(entry, reply.json) {
		const struct json_object *counters = json_object_object_get(entry, "counters");

		if (json_string(counters, name))
			sum = MAX(sum, 0) + json_number(counters, name);
	}
	json_object_put(reply.json);
	return sum;
}
