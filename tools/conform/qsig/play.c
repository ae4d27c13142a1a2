// SPDX-License-Identifier: GPL-2.0
/* Plays QSIG scenarios. Whatever the PINX sends or delivers must be expected. */
#include <pcap/dlt.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"
#include "conform/util.h"
#include "encode.h"
#include "qsig.h"

#define CAUSE_ENQUIRY_RESPONSE	30
#define CAUSE_INVALID_REFERENCE	81

static bool is_delivery(const char *event)
{
	static const char *const types[] = {
		"apdu ", "error ", "invoke ", "name ", "notification ", "reject ", "result ",
		"timeout ",
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (!strncmp(event, types[i], strlen(types[i])))
			return true;
	return false;
}

/* Other events than deliveries need not be looked at, and are forgotten here. */
static bool check_nothing_left(struct bench *bench)
{
	for (int i = 0; i < QSIG_TESTER_LINKS; i++)
		if (bench->links[i].count)
			return bench_fail_at(bench, "no further message", &bench->links[i],
					     "not expected");
	for (; bench->event_count; bench_take_event(bench, 0))
		if (is_delivery(bench->events[0]))
			return result_stop(bench->result, VERDICT_FAIL, bench->line,
					   "nothing further for the user", "%s", bench->events[0]);
	return true;
}

static bool send_message(struct bench *bench, const struct instruction *in, uint8_t type)
{
	struct bench_link *link = &bench->links[in->link];
	unsigned int reference = link->references[in->call];
	struct octets message;

	if (in->flipped != (!in->call && type == Q931_RESTART_ACK))
		reference ^= Q931_FLAG;
	message = (struct octets){ Q931_HEADER_LEN,
				   { Q931_DISCRIMINATOR, 2, reference >> 8, reference, type } };
	encode_append(&message, in->octets.data, in->octets.len);
	return bench_send(bench, link, &message);
}

static bool has_reference(const struct bench_link *link, const struct instruction *in,
			  const struct q931_message *message)
{
	if (!in->call)
		return message->reference == (message->type == Q931_RESTART ? 0 : Q931_FLAG) ||
		       (message->type == Q931_STATUS && !message->reference);
	/* A SETUP names a new call, unless it is one repeated. */
	if (message->type == Q931_SETUP && !(link->references[in->call] & Q931_FLAG))
		return message->reference && !(message->reference & Q931_FLAG);
	return message->reference == (link->references[in->call] ^ Q931_FLAG);
}

static size_t count_wanted(const struct instruction *in, size_t limit, unsigned int id)
{
	size_t count = 0;

	for (size_t i = 0; i < limit; i++)
		count += in->wanted[i].id == id && in->wanted[i].demand != DEMAND_NONE;
	return count;
}

static bool has_element(const struct q931_message *message, const struct wanted *wanted,
			size_t index)
{
	const struct q931_element *element = q931_find(message, wanted->id, index);

	if (!element || wanted->demand == DEMAND_NONE)
		return !element && wanted->demand == DEMAND_NONE;
	if (wanted->demand == DEMAND_CAUSES)
		return memchr(wanted->contents.data, q931_cause(message), wanted->contents.len);
	if (wanted->demand == DEMAND_AT_LEAST)
		return element->len == 1 && *element->data >= *wanted->contents.data;
	return wanted->demand == DEMAND_ANY ||
	       (element->len == wanted->contents.len &&
		!memcmp(element->data, wanted->contents.data, element->len));
}

/* With its identifier and length; of one that is missing, the message's type. */
static struct span span_of(const struct octets *octets, const struct q931_element *element)
{
	if (!element || !element->len)
		return (struct span){ 2 + octets->data[1], 1 };
	return (struct span){ element->data - 2 - octets->data, element->len + 2 };
}

/* How the first arrival differs from what @in describes, and where; or NULL. */
static const char *compare(const struct bench_link *link, const struct instruction *in,
			   struct q931_message *message, struct span *where)
{
	static const unsigned int listed[] = { Q931_FACILITY, Q931_NOTIFICATION };
	const struct octets *octets = &link->arrivals[0].message;
	const struct q931_element *surplus;

	*where = (struct span){};
	if (link->arrivals[0].established)
		return in->number == TYPE_ESTABLISHED ? NULL : "not a message";
	q931_parse(octets, message);
	*where = span_of(octets, NULL);
	if (message->type != in->number)
		return "another type";
	*where = (struct span){ 2, octets->data[1] };
	if (!has_reference(link, in, message))
		return "another call reference";
	for (size_t i = 0; i < in->wanted_count; i++) {
		size_t index = count_wanted(in, i, in->wanted[i].id);

		*where = span_of(octets, q931_find(message, in->wanted[i].id, index));
		if (!has_element(message, &in->wanted[i], index))
			return "an element differs";
	}
	for (size_t i = 0; i < ARRAY_SIZE(listed); i++) {
		surplus = q931_find(message, listed[i],
				    count_wanted(in, in->wanted_count, listed[i]));
		*where = span_of(octets, surplus);
		if (surplus)
			return "a Facility element or notification too many";
	}
	return NULL;
}

static bool fail_marking(struct bench *bench, const struct bench_link *link, struct span where,
			 const char *why)
{
	const struct octets *octets = &link->arrivals[0].message;

	result_mark(bench->result, octets->data, octets->len, where);
	return bench_fail_at(bench, NULL, link, why);
}

static bool await(struct bench *bench, const struct instruction *in)
{
	struct bench_link *link = &bench->links[in->link];
	uint64_t start = bench->ms, passed;

	if (!check_nothing_left(bench))
		return false;
	result_note(bench->result, LANE_PINX, "the clock runs");
	if (!bench_wait(bench, in->latest_ms, link))
		return false;
	passed = bench->ms - start;
	result_note(bench->result, LANE_PINX, "that took %.1f s", (double)passed / 1000);
	return passed >= in->earliest_ms || bench_fail_at(bench, NULL, link, "too early");
}

static bool expect(struct bench *bench, const struct instruction *in, bool awaited)
{
	struct bench_link *link = &bench->links[in->link];
	struct q931_message message = {};
	const char *difference;
	struct span where;

	if (in->latest_ms && !awaited && !await(bench, in))
		return false;
	if (!link->count)
		return in->action == ACTION_MAYBE || bench_fail(bench, "nothing");
	difference = compare(link, in, &message, &where);
	if (difference)
		return in->action == ACTION_MAYBE || fail_marking(bench, link, where, difference);
	if (message.type == Q931_SETUP)
		link->references[in->call] = message.reference | Q931_FLAG;
	bench_take_arrival(link);
	return true;
}

static bool comes_next(const struct bench *bench, const struct instruction *in)
{
	const struct bench_link *link = &bench->links[in->link];
	struct q931_message message;
	struct span where;

	return link->count && !compare(link, in, &message, &where);
}

/* Moves *@at into the first branch that fits, or else the last. The first one's time counts. */
static bool choose_branch(struct bench *bench, const struct program *program, size_t *at)
{
	const struct instruction *all = program->instructions, *first = &all[*at + 1];

	bench->line = first->line;
	if (first->action == ACTION_EXPECT && first->latest_ms && !await(bench, first))
		return false;
	while (all[all[*at].next].action == ACTION_OR && !comes_next(bench, &all[*at + 1]))
		*at = all[*at].next;
	if (all[*at + 1].action != ACTION_EXPECT)
		return true;
	bench->line = all[++*at].line;
	return expect(bench, &all[*at], first->latest_ms);
}

/* ETS 300 806-1 5.3.5 */
static bool check_state(struct bench *bench, const struct instruction *in)
{
	struct bench_link *link = &bench->links[in->link];
	struct q931_message answer;
	bool right;
	int state;

	if (!send_message(bench, in, Q931_STATUS_ENQUIRY))
		return false;
	if (!link->count)
		return bench_fail(bench, "no answer to STATUS ENQUIRY");
	q931_parse(&link->arrivals[0].message, &answer);
	state = q931_state(&answer);
	if (answer.type == Q931_RELEASE || answer.type == Q931_RELEASE_COMPLETE)
		right = in->states & 1 && q931_cause(&answer) == CAUSE_INVALID_REFERENCE;
	else
		right = answer.type == Q931_STATUS && state >= 0 && state <= QSIG_STATE_MAX &&
			in->states >> state & 1 && q931_cause(&answer) == CAUSE_ENQUIRY_RESPONSE;
	if (!right || !has_reference(link, in, &answer))
		return fail_marking(bench, link, span_of(&link->arrivals[0].message,
							 q931_find(&answer, Q931_STATE, 0)),
				    "not that state");
	bench_take_arrival(link);
	return true;
}

/* The event must start with the step's words. */
static bool sees(struct bench *bench, const struct instruction *in)
{
	size_t len = strlen(in->text);
	char *all = NULL;

	for (size_t i = 0; i < bench->event_count; i++) {
		if (!strncasecmp(bench->events[i], in->text, len) &&
		    strchr(" ", bench->events[i][len])) {
			bench_take_event(bench, i);
			free(all);
			return true;
		}
		must_append(&all, "%s%s", i ? "; " : "", bench->events[i]);
	}
	bench_fail(bench, "%s", all ?: "no event");
	free(all);
	return false;
}

static void change_link(struct bench *bench, struct bench_link *link, const struct instruction *in)
{
	switch (in->action) {
	case ACTION_FRAME:
		result_arrow(bench->result, link->lane, LANE_PINX, "a frame", in->line->text);
		q921_send_frame(&link->q921, in->octets.data, in->octets.len);
		break;
	case ACTION_RESET:
		result_arrow(bench->result, link->lane, LANE_PINX, "SABME", NULL);
		q921_reset(&link->q921);
		break;
	case ACTION_DOWN:
		result_arrow(bench->result, link->lane, LANE_PINX, "DISC", "and DM from now on");
		q921_release(&link->q921);
		break;
	case ACTION_CLOSE:
		result_note(bench->result, link->lane, "closes the link");
		if (link->q921.fd >= 0)
			close(link->q921.fd);
		link->q921.fd = -1;
		break;
	default:
		link->q921.mood = in->action == ACTION_UP ? Q921_WILLING : Q921_MUTE;
		result_note(bench->result, link->lane, "%s",
			    in->action == ACTION_UP ? "will accept a SABME" : "falls silent");
	}
}

static bool play(struct bench *bench, const struct instruction *in)
{
	struct bench_link *link = &bench->links[in->link];

	bench->line = in->line;
	if (in->action < ACTION_EXPECT && !check_nothing_left(bench))
		return false;
	switch (in->action) {
	case ACTION_SEND:
		return send_message(bench, in, in->number);
	case ACTION_RAW:
		return bench_send(bench, link, &in->octets);
	case ACTION_STATE:
		return check_state(bench, in);
	case ACTION_WAIT:
		result_note(bench->result, LANE_PINX, "%.1f s pass", (double)in->number / 1000);
		return bench_wait(bench, in->number, NULL);
	case ACTION_DO:
	case ACTION_CANNOT:
		result_note(bench->result, LANE_PINX, "user: %s", in->text);
		return bench_command(bench, in->text, in->action == ACTION_DO);
	case ACTION_EXPECT:
	case ACTION_MAYBE:
		return expect(bench, in, false);
	case ACTION_SEES:
		return sees(bench, in);
	default:
		change_link(bench, link, in);
		return bench_settle(bench);
	}
}

/* Leaves *@at at the last instruction that it has dealt with. */
static bool play_at(struct bench *bench, const struct program *program, size_t *at)
{
	const struct instruction *all = program->instructions;

	if (all[*at].action < ACTION_EITHER)
		return play(bench, &all[*at]);
	if (all[*at].action == ACTION_EITHER)
		return choose_branch(bench, program, at);
	while (all[*at].action != ACTION_DONE)
		*at = all[*at].next;
	return true;
}

static void qsig_run(void *context, const struct script *script, struct result *result)
{
	const struct program *program = script->program;
	struct bench *bench = context;
	bool ok;

	bench->result = result;
	ok = bench_start(bench);
	for (size_t i = 0; ok && i < program->count; i++) {
		ok = play_at(bench, program, &i);
		result_check(result, bench->line, CHECK_PASS);
	}
	if (ok)
		check_nothing_left(bench);
	else
		result_not_reached(result, script, bench->line);
	bench_stop(bench);
}

static void qsig_describe(void *context, struct facts *facts)
{
	const struct bench *bench = context;

	must_append(&facts->of[FACT_SUBJECT], "The PINX %s", bench->program);
	if (bench->is_ours)
		facts->of[FACT_BUILD] = must_copy("qsig-pinx and libqsig " TCAP_VERSION);
	facts->of[FACT_CONFIGURATION] = bench_configuration();
	facts->of[FACT_APPLICATION] = must_copy("The tester, at the PINX's console");
}

static void qsig_close(void *context)
{
	struct bench *bench = context;

	free(bench->program);
	free(bench);
}

static void *qsig_open(const struct run_options *options)
{
	struct bench *bench = must(calloc(1, sizeof(*bench)));
	int links[QSIG_TESTER_LINKS], err;

	bench->program = options->values[0] ? must_copy(options->values[0]) :
					      bench_default_program();
	bench->is_ours = !options->values[0];
	bench->timeout_ms = options->timeout_ms;
	err = bench_spawn(bench, links);
	if (err) {
		conform_error("%s: %s; it is an optional part, and --pinx names another path",
			      bench->program, strerror(err));
		qsig_close(bench);
		return NULL;
	}
	process_stop(&bench->process, bench->timeout_ms);
	for (int i = 0; i < QSIG_TESTER_LINKS; i++)
		close(links[i]);
	return bench;
}

const struct driver qsig_driver = {
	.protocols = (const char *const[]){ "qsig", NULL },
	.lanes = { [LANE_X] = "Tester, link x", [LANE_PINX] = "PINX", [LANE_Y] = "Tester, link y" },
	.link_type = DLT_LAPD,
	.options = (const struct driver_option[]){
		{ "pinx", "PROGRAM", "test this instead of the qsig-pinx beside tcapctl" },
		{}
	},
	.compile = qsig_compile,
	.release = qsig_release,
	.open = qsig_open,
	.close = qsig_close,
	.describe = qsig_describe,
	.run = qsig_run,
};
