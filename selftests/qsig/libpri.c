// SPDX-License-Identifier: GPL-2.0
/*
 * Asterisk's libpri in QSIG mode on each link: as either side, for a call and
 * for a signalling connection, towards us, from us and through us. Neither
 * end's clock runs, so nothing here is mended by a timer.
 *
 * libpri makes any signalling connection, but accepts one only if it asks for
 * the completion of a call that found its user busy.
 */

#include <libpri.h>
#include <poll.h>

#include "lib/harness.h"
#include "rig.h"

#define CHANNEL		3
#define CCBS_REQUEST	40

#define COPY(to, from)	snprintf(to, sizeof(exchanges->name), "%s", from)

/* What one libpri has reported. */
static struct exchange {
	struct pri *pri;
	q931_call *call;
	uint64_t seen;		/* a bit for each type of event */
	int channel, cause;
	long completion;	/* the ID of the call completion */
	bool completion_asked, completion_granted;
	char name[256], calling[256], called[256];
} exchanges[RIG_LINKS];

/* A second PINX of ours, which may stand on Y instead. */
static struct qsig_link *far_link;
static struct qsig_name far_heard;

static void complain(struct pri *pri, char *text)
{
	/* It has no use for the transit counter, and says so. */
	if (!strstr(text, "IE 49 (cs4"))
		fail("libpri: %s", text);
}

static void note_services(struct exchange *e, const struct pri_subcommands *commands)
{
	for (int i = 0; commands && i < commands->counter_subcmd; i++) {
		const struct pri_subcommand *command = &commands->subcmd[i];

		if (command->cmd == PRI_SUBCMD_CONNECTED_LINE)
			COPY(e->name, command->u.connected_line.id.name.str);
		if (command->cmd == PRI_SUBCMD_CC_AVAILABLE)
			e->completion = command->u.cc_available.cc_id;
		e->completion_asked |= command->cmd == PRI_SUBCMD_CC_REQ;
		e->completion_granted |= command->cmd == PRI_SUBCMD_CC_REQ_RSP &&
					 !command->u.cc_request_rsp.status;
	}
}

static void note(struct exchange *e, const pri_event *event)
{
	e->seen |= 1ULL << event->e;
	switch (event->e) {
	case PRI_EVENT_RING:
		e->call = event->ring.call;
		e->channel = event->ring.channel;
		COPY(e->name, event->ring.callingname);
		COPY(e->calling, event->ring.callingnum);
		COPY(e->called, event->ring.callednum);
		note_services(e, event->ring.subcmds);
		break;
	case PRI_EVENT_ANSWER:
		note_services(e, event->answer.subcmds);
		break;
	case PRI_EVENT_FACILITY:
		note_services(e, event->facility.subcmds);
		break;
	case PRI_EVENT_HANGUP:
	case PRI_EVENT_HANGUP_REQ:
		note_services(e, event->hangup.subcmds);
		e->cause = event->hangup.cause;
		pri_hangup(e->pri, event->hangup.call, e->cause);
		break;
	}
}

static void settle(void)
{
	for (bool busy = true; busy;) {
		busy = false;
		rig_settle();
		for (enum rig_link link = X; link < RIG_LINKS; link++) {
			struct pollfd readable = { rig.links[link].peer.fd, POLLIN };
			const pri_event *event;

			if (!CHECK_CALL(poll(&readable, 1, 0)))
				continue;
			busy = true;
			if (link == Y && far_link) {
				CHECK_EQ(1, qsig_link_input(far_link));
				continue;
			}
			event = pri_check_event(exchanges[link].pri);
			if (event)
				note(&exchanges[link], event);
		}
	}
}

static void check_seen(enum rig_link link, int type)
{
	settle();
	if (!(exchanges[link].seen >> type & 1))
		fail("libpri has not reported %s", pri_event2str(type));
}

static void start(enum qsig_side side)
{
	check_context("we are side %c", 'A' + side);
	memset(exchanges, 0, sizeof(exchanges));
	far_link = NULL;
	pri_set_error(complain);
	rig_build((struct qsig_link_config){ side, .fcs = true });
	CHECK_EQ(0, qsig_name_register(rig.pinx, NULL, NULL));
	for (enum rig_link link = X; link < RIG_LINKS; link++) {
		exchanges[link].pri = pri_new(rig.links[link].peer.fd,
					      side == QSIG_SIDE_A ? PRI_CPE : PRI_NETWORK,
					      PRI_SWITCH_QSIG);
		CHECK(exchanges[link].pri);
		pri_facility_enable(exchanges[link].pri);
		pri_cc_enable(exchanges[link].pri, 1);
		pri_cc_retain_signaling_req(exchanges[link].pri, 1);
	}
	check_seen(X, PRI_EVENT_DCHAN_UP);
	check_seen(Y, PRI_EVENT_DCHAN_UP);
	rig_forget();
}

static void finish(void)
{
	settle();
	CHECK_EQ(0, qsig_call_next(rig.pinx, 0));
	CHECK_EQ(0, rig_counter("messages-faulty"));
	CHECK_EQ(0, rig_counter("apdus-rejected"));
	CHECK_EQ(0, rig_counter("frames-rejected"));
	rig_stop();
}

static void libpri_calls(char *number, bool independent)
{
	struct exchange *e = &exchanges[X];
	struct pri_sr *request = pri_sr_new();

	e->call = pri_new_call(e->pri);
	if (independent) {
		pri_sr_set_no_channel_call(request);
	} else {
		pri_sr_set_channel(request, CHANNEL, 1, 0);
		pri_sr_set_bearer(request, PRI_TRANS_CAP_SPEECH, PRI_LAYER_1_ALAW);
	}
	pri_sr_set_called(request, number, PRI_UNKNOWN, 1);
	pri_sr_set_caller(request, "3001", "Alice", PRI_UNKNOWN, PRES_ALLOWED_NETWORK_NUMBER);
	CHECK_EQ(0, pri_setup(e->pri, e->call, request));
	pri_sr_free(request);
	check_seen(X, PRI_EVENT_PROCEEDING);
}

static void libpri_answers(const char *caller, const char *calling)
{
	const struct pri_party_connected_line bob = {
		.id.name = { 1, PRI_PRES_ALLOWED, PRI_CHAR_SET_ISO8859_1, "Bob" },
	};
	struct exchange *e = &exchanges[Y];

	check_seen(Y, PRI_EVENT_RING);
	check_string(caller, e->name);
	check_string(calling, e->calling);
	check_string("2001", e->called);
	CHECK_EQ(0, pri_proceeding(e->pri, e->call, e->channel, 0));
	CHECK_EQ(0, pri_acknowledge(e->pri, e->call, e->channel, 0));
	CHECK_EQ(0, pri_connected_line_update(e->pri, e->call, &bob));
	CHECK_EQ(0, pri_answer(e->pri, e->call, e->channel, 0));
	settle();
}

static void check_name(enum qsig_name_kind kind, const char *text)
{
	struct qsig_name name;

	CHECK_EQ(0, qsig_name_decode(rig_event(QSIG_EVENT_INVOKE), &name));
	CHECK_EQ(kind, name.kind);
	check_string(text, name.text);
}

static void give_name(int call, enum qsig_name_kind kind)
{
	CHECK(qsig_name_send(rig.pinx, call, &(struct qsig_name){ kind, .text = "Carol" },
			     QSIG_HOLD) > 0);
}

static void towards_us(bool independent)
{
	struct qsig_call_info call;

	libpri_calls("1001", independent);
	check_name(QSIG_NAME_CALLING, "Alice");
	call = rig_event(QSIG_EVENT_INCOMING)->call;
	check_string("3001", call.calling);
	CHECK(call.independent == independent && call.channel == (independent ? 0 : CHANNEL));
	if (!independent) {
		CHECK_EQ(0, qsig_call_alert(rig.pinx, call.id));
		check_seen(X, PRI_EVENT_RINGING);
	}
	give_name(call.id, QSIG_NAME_CONNECTED);
	CHECK_EQ(0, qsig_call_answer(rig.pinx, call.id));
	check_seen(X, PRI_EVENT_ANSWER);
	check_string("Carol", exchanges[X].name);
	rig_event(QSIG_EVENT_CONNECTED);

	pri_hangup(exchanges[X].pri, exchanges[X].call, PRI_CAUSE_NORMAL_CLEARING);
	settle();
	CHECK_EQ(QSIG_CAUSE_NORMAL, rig_event(QSIG_EVENT_CLEARED)->value);
}

static int we_call(void)
{
	int call = qsig_call_new(rig.pinx, &(struct qsig_setup){ "2001", "1001" });

	give_name(call, QSIG_NAME_CALLING);
	CHECK_EQ(0, qsig_call_start(rig.pinx, call));
	return call;
}

static void libpri_is_busy(void)
{
	struct exchange *e = &exchanges[Y];

	check_seen(Y, PRI_EVENT_RING);
	CHECK_EQ(0, pri_proceeding(e->pri, e->call, e->channel, 0));
	e->completion = pri_cc_available(e->pri, e->call);
	pri_hangup(e->pri, e->call, PRI_CAUSE_USER_BUSY);
	settle();
	rig_forget();
}

static void libpri_grants_completion(void)
{
	settle();
	CHECK(exchanges[Y].completion_asked);
	CHECK_EQ(0, pri_cc_req_rsp(exchanges[Y].pri, exchanges[Y].completion, 0));
	settle();
}

/* Runs the body once with us on each side. */
#define ON_BOTH_SIDES(name)							\
	static void name##_body(void);						\
	TEST(name)								\
	{									\
		for (int side = QSIG_SIDE_A; side <= QSIG_SIDE_B; side++) {	\
			start(side);						\
			name##_body();						\
			finish();						\
		}								\
	}									\
	static void name##_body(void)

ON_BOTH_SIDES(call_towards_us)
{
	towards_us(false);
}

ON_BOTH_SIDES(connection_towards_us)
{
	towards_us(true);
}

ON_BOTH_SIDES(call_from_us)
{
	int call = we_call();

	libpri_answers("Carol", "1001");
	rig_event(QSIG_EVENT_PROCEEDING);
	rig_event(QSIG_EVENT_ALERTING);
	check_name(QSIG_NAME_CONNECTED, "Bob");
	rig_event(QSIG_EVENT_CONNECTED);

	CHECK_EQ(0, qsig_call_clear(rig.pinx, call, QSIG_CAUSE_NORMAL));
	settle();
	CHECK_EQ(QSIG_CAUSE_NORMAL, exchanges[Y].cause);
}

ON_BOTH_SIDES(connection_from_us)
{
	/* From 1001 to 2001, for speech, and keep the connection. */
	struct bytes argument = bytes("30{a0{80{31303031}} 80{32303031} 40{04(8090a3)} 8d01ff}");
	const struct qsig_invoke request = {
		{ CCBS_REQUEST }, argument.data, argument.len, .timeout_ms = 1000
	};
	int call, id;

	we_call();
	libpri_is_busy();
	call = qsig_call_new(rig.pinx, &(struct qsig_setup){ "2001", "1001", true });
	id = qsig_invoke(rig.pinx, call, &request, 0);
	give_name(call, QSIG_NAME_CALLING);
	exchanges[Y].name[0] = '\0';
	CHECK_EQ(0, qsig_call_start(rig.pinx, call));
	libpri_grants_completion();
	check_string("Carol", exchanges[Y].name);
	rig_event(QSIG_EVENT_PROCEEDING);
	CHECK_EQ(id, rig_event(QSIG_EVENT_RESULT)->invoke_id);
	CHECK(rig_event(QSIG_EVENT_CONNECTED)->call.independent);
	CHECK_EQ(0, qsig_call_clear(rig.pinx, call, QSIG_CAUSE_NORMAL));
}

static void check_transit(bool independent)
{
	check_seen(X, PRI_EVENT_ANSWER);
	check_string("Bob", exchanges[X].name);
	CHECK_EQ(independent, rig_event(QSIG_EVENT_TRANSIT)->call.independent);
	rig_no_event();
	pri_hangup(exchanges[X].pri, exchanges[X].call, PRI_CAUSE_NORMAL_CLEARING);
	settle();
}

ON_BOTH_SIDES(call_through_us)
{
	libpri_calls("2001", false);
	libpri_answers("Alice", "3001");
	check_transit(false);
	CHECK_EQ(QSIG_CAUSE_NORMAL, exchanges[Y].cause);
}

ON_BOTH_SIDES(connection_through_us)
{
	struct qsig_call_info info;

	libpri_calls("2001", false);
	libpri_is_busy();
	CHECK_EQ(0, pri_cc_req(exchanges[X].pri, exchanges[X].completion, 0));
	libpri_grants_completion();
	CHECK(exchanges[X].completion_granted);
	CHECK_EQ(0, qsig_call_get(rig.pinx, rig_event(QSIG_EVENT_TRANSIT)->call.peer, &info));
	CHECK(info.independent && info.state == QSIG_ACTIVE);
	pri_cc_cancel(exchanges[X].pri, exchanges[X].completion);
}

static void far_handler(struct qsig_pinx *pinx, const struct qsig_event *event, void *context)
{
	const struct qsig_name bob = { QSIG_NAME_CONNECTED, .text = "Bob" };

	if (event->type == QSIG_EVENT_INVOKE)
		CHECK_EQ(0, qsig_name_decode(event, &far_heard));
	if (event->type == QSIG_EVENT_INCOMING) {
		CHECK(qsig_name_send(pinx, event->call.id, &bob, QSIG_HOLD) > 0);
		CHECK_EQ(0, qsig_call_answer(pinx, event->call.id));
	}
}

TEST(names_on_a_connection_through_us)
{
	struct qsig_pinx *far = qsig_pinx_new(&(struct qsig_callbacks){ far_handler });

	start(QSIG_SIDE_A);
	CHECK_EQ(0, qsig_name_register(far, NULL, NULL));
	CHECK_EQ(0, qsig_route_add(far, "2", 4, NULL));
	CHECK_EQ(0, qsig_link_add(far, &(struct qsig_link_config){ QSIG_SIDE_B, .fcs = true },
				  &far_link));
	CHECK_EQ(0, qsig_link_attach(far_link, rig.links[Y].peer.fd));
	settle();
	libpri_calls("2001", true);
	check_transit(true);
	check_string("Alice", far_heard.text);
	CHECK_EQ(0, qsig_call_next(far, 0));
	finish();
}

ON_BOTH_SIDES(restart_by_either)
{
	CHECK_EQ(0, pri_reset(exchanges[X].pri, CHANNEL));
	check_seen(X, PRI_EVENT_RESTART_ACK);
	CHECK_EQ(CHANNEL, rig_event(QSIG_EVENT_RESTARTED)->value);
	CHECK_EQ(0, qsig_link_restart(rig.links[Y].link, CHANNEL));
	check_seen(Y, PRI_EVENT_RESTART);
	CHECK_EQ(CHANNEL, rig_event(QSIG_EVENT_RESTARTED)->value);
}
