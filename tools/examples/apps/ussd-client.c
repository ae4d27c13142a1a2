// SPDX-License-Identifier: MIT
/* The subscriber's side of a USSD session: replies come from standard input. */
#include <ctype.h>

#include "example.h"

static struct map_dialogue dialogue = { .destination = "001010000000123,np=6" };
static struct map_value value;

/* The network's text must not steer the terminal. U+0080 to U+009F are controls too. */
static void show(void)
{
	const char *text = map_get(&value, "ussd-String") ?: "";

	for (const __u8 *c = (const __u8 *)text; *c; c++) {
		bool control = *c == 0xc2 && c[1] < 0xa0;

		putchar(control || (iscntrl(*c) && *c != '\n') ? '?' : *c);
		c += control;
	}
	putchar('\n');
	fflush(stdout);
}

static void hang_up(const char *why)
{
	map_abort(dialogue.fd, dialogue.event.msg.dialogue, dialogue.context, 0);
	errx(1, "%s", why);
}

/* A request wants a line, and a notification only wants to be acknowledged. */
static void put_reply(struct tcap_buf *reply, int invoke_id)
{
	bool asks = map_is(&value, "unstructuredSS-Request");
	char line[1024];

	if (asks && !fgets(line, sizeof(line), stdin))
		hang_up("hung up");
	map_start(&value, TCAP_RESULT, asks ? "unstructuredSS-Request" : "unstructuredSS-Notify");
	if (asks && strtok(line, "\r\n"))
		map_set(&value, "ussd-String", line);
	if (map_put(reply, dialogue.context, invoke_id, &value))
		hang_up(map_explain(&value));
}

/* Returns whether the answer to what was dialled has come. */
static bool take_event(const struct tcap_buf *event)
{
	bool open = event->msg.type == TCAP_CONTINUE, answered = false;
	const struct tcap_rec *rec;
	struct tcap_buf reply;

	tcap_start(&reply, TCAP_CONTINUE, event->msg.dialogue);
	tcap_for_each(rec, event) {
		if (!tcap_component(rec))
			continue;
		if (map_read(&value, dialogue.context, rec) || rec->type == TCAP_ERROR)
			hang_up(rec->type > TCAP_ERROR ? tcap_record_name(rec->type) :
							 map_explain(&value));
		show();
		answered |= rec->type == TCAP_RESULT;
		if (open && rec->type == TCAP_INVOKE)
			put_reply(&reply, tcap_component(rec)->invoke_id);
	}
	if (!open && !answered)
		errx(1, "no answer: %s", tcap_primitive_name(event->msg.type));
	reply.msg.type = answered ? TCAP_END : TCAP_CONTINUE;
	if (open && (answered || tcap_next(&reply, NULL)))
		check(tcap_send(dialogue.fd, &reply, 0), "send");
	return answered;
}

int main(int argc, char **argv)
{
	struct tcap_addr local;

	if (argc != 5)
		errx(2, "usage: NETWORK ADDRESS SERVER-ADDRESS STRING");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	dialogue.peer = parse_addr(argv[3], TCAP_PC_ITU);
	dialogue.fd = check(tcap_client(argv[1], &local, 0), argv[1]);

	map_start(&value, TCAP_INVOKE, "processUnstructuredSS-Request");
	map_set(&value, "ussd-String", argv[4]);
	check_value(map_open(&dialogue, &value), &value);
	while (!take_event(&dialogue.event))
		check(tcap_recv(dialogue.fd, &dialogue.event, 0), "receive");
	return 0;
}
