// SPDX-License-Identifier: GPL-2.0
#include "json.h"
#include "session.h"

void session_end(struct session *session)
{
	config_free(&session->known);
	kernel_close(&session->kernel);
}

int session_parse(struct session *session, const struct kind *kind, enum parse_mode mode,
		  char *const *words, struct draft *draft)
{
	/* A slip of the keyboard is reported even if the module is not there. */
	int err = parse_words(kind, mode, PC_FORMAT_ANY, words, draft) ?:
		  session_load(session, KIND_NETWORK);

	if (!err && kind == &kinds[KIND_AS])
		err = session_load(session, KIND_LINK);
	if (!err && kind == &kinds[KIND_ROUTE])
		err = session_load(session, KIND_AS);
	return err ?: config_parse(&session->known, kind, mode, words, draft);
}

void session_list(struct session *session, struct json_object *entry)
{
	if (session->captured) {
		json_append(session->captured, entry);
		return;
	}
	printf("%s%s", session->listed++ ? ",\n" : "[", json_text(entry));
	json_object_put(entry);
}

void session_end_list(struct session *session)
{
	session->listing = true;
	if (session->json && !session->captured)
		puts(session->listed ? "]" : "[]");
}
