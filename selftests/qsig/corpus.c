// SPDX-License-Identifier: GPL-2.0
/* Other people's Facility elements say to us what they said to tshark. */

#include "lib/corpus.h"
#include "lib/harness.h"
#include "lib/text.h"
#include "rig.h"

#define COMMON_INFORM	85

static void check_said(const char *what, const char *words)
{
	if (!strstr(what, words))
		fail("\"%s\" is not in \"%s\"", words, what);
}

static const char *code_text(const struct qsig_code *code)
{
	static struct text text;

	if (!code->oid_len)
		return str("%d", code->local);
	text_clear(&text);
	text_add_oid(&text, code->oid, code->oid_len);
	return text.s;
}

static void check_invoke(const char *what, const struct qsig_event *event)
{
	const struct qsig_code *code = &event->code;
	struct qsig_name name;

	check_said(what, str("profile %x;", 0x80 | event->profile));
	check_said(what, str("invoke:%d:%s ", event->invoke_id, code_text(code)));
	if (code->local == COMMON_INFORM)
		return;
	CHECK_EQ(0, qsig_name_decode(event, &name));
	CHECK_EQ(QSIG_NAME_CALLING, name.kind);
	check_said(what, str("callingName \"%s\"", name.text));
}

TEST(facility_elements)
{
	static struct corpus corpus;

	rig_start(QSIG_SIDE_A);
	CHECK_EQ(0, qsig_name_register(rig.pinx, NULL, NULL));
	CHECK_EQ(0, qsig_register(rig.pinx, &(struct qsig_operation){ { COMMON_INFORM } }));
	rig_active(RIG_CALL);
	for (corpus_open(&corpus, "qsig"); corpus_next(&corpus);) {
		const char *what = corpus_cell(&corpus, "what");

		rig_send(X, "0001 62 1c(%s)", corpus_cell(&corpus, "hex"));
		for (const char *pos = what; (pos = strstr(pos, "invoke:")); pos++)
			check_invoke(what, rig_event(QSIG_EVENT_INVOKE));
		rig_no_event();
		rig_expect_nothing(X);
	}
}
