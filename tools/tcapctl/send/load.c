// SPDX-License-Identifier: GPL-2.0
/*
 * tcapctl load: a stream of dialogues, and how long their answers take.
 *
 * With a rate, each dialogue is due at a fixed time, and its latency counts
 * from then. A stall thus shows in every dialogue that it held back, and not
 * only in the few that were open.
 */
#include <poll.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "load_report.h"
#include "starter.h"
#include "tcapctl/commands.h"
#include "tcapctl/failure.h"
#include "tcapctl/interrupt.h"

/* The longest wait before the clock and signals are looked at. */
#define TICK		(100 * NS_PER_MS)
#define REFUSAL_PAUSE	NS_PER_MS

enum { LOAD_RATE = OPENING_OWN, LOAD_WINDOW, LOAD_DURATION, LOAD_COUNT, LOAD_PROGRESS };

static const struct field load_fields[] = {
	OPENING_FIELDS,
	{ "rate", LOAD_RATE, &type_number, "dialogues a second; 0 is as fast as it goes",
	  .max = NS_PER_S / 10 },
	{ "window", LOAD_WINDOW, &type_number, "most dialogues open at once", .preset = 64, 1 },
	{ "duration", LOAD_DURATION, &type_time, "when to stop (10s, unless count is given)",
	  .min = 1 },
	{ "count", LOAD_COUNT, &type_number, "stop after so many dialogues", .min = 1 },
	{ "progress", LOAD_PROGRESS, &type_flag, "a line each second (on, but not with -j)" },
	{}
};

static const struct kind load_arguments = {
	"load", load_fields, "send many dialogues, and measure rate and latency",
	"to pc=2,ssn=6 invoke 45 fill 62 rate 5000 duration 30s", .network_attr = OPENING_NETWORK,
};

struct load {
	struct opening opening;
	struct load_report report;
	__u64 start;
	__u64 stop;		/* no dialogue starts after this */
	__u64 count;		/* nor more than these */
	__u64 started;	/* sent or refused */
	__u64 open;
	__u64 next_progress;
	__u64 answered_before;
	bool link_full;
	bool refused;		/* in this round */
	struct starter starter;
	struct tcap_buf events[TCAP_BATCH_MAX];
};

static __u64 due_time(const struct load *load, __u64 index)
{
	uint32_t rate = load->report.rate;

	return load->start + index / rate * NS_PER_S + index % rate * NS_PER_S / rate;
}

/* How many dialogues should have started by @time. */
static __u64 due_count(const struct load *load, __u64 time)
{
	__u64 elapsed = MIN(time, load->stop - 1) - load->start, rate = load->report.rate;

	if (!rate)
		return time < load->stop ? load->count : load->started;
	return MIN(elapsed / NS_PER_S * rate + elapsed % NS_PER_S * rate / NS_PER_S + 1,
		   load->count);
}

/* What fell due just before the end is still sent, if there is room. */
static int send_due(struct load *load, __u64 now)
{
	__u64 due = due_count(load, now) - load->started;
	unsigned int i, count = MIN(MIN(due, load->report.window - load->open), TCAP_BATCH_MAX);
	__u64 times[TCAP_BATCH_MAX];
	int sent;

	load->link_full = false;
	load->refused = false;
	if (!count)
		return 0;
	for (i = 0; i < count; i++)
		times[i] = load->report.rate ? due_time(load, load->started + i) : now;
	sent = starter_send(&load->starter, times, count);
	if (sent < 0 && sent != -EAGAIN && !load->report.sent)
		return opening_refused(&load->opening, sent);
	if (sent >= 0) {
		load->started += sent;
		load->open += sent;
		load->report.sent += sent;
	} else if (sent == -EAGAIN) {
		load->link_full = true;
	} else {
		load->started += count;
		load->report.outcomes[OUTCOME_REFUSED] += count;
		load->report.refusal = sent;
		load->refused = true;
	}
	return 0;
}

/* The first answer counts. If ending fails, the prearranged way cannot. */
static bool close_dialogue(struct load *load, struct tcap_buf *event)
{
	bool may_end = event->msg.type == TCAP_CONTINUE &&
		       !(event->msg.flags & TCAP_F_NO_PERMISSION);

	tcap_start(event, may_end ? TCAP_END : TCAP_U_ABORT, event->msg.dialogue);
	if (!tcap_send(load->opening.fd, event, 0))
		return true;
	tcap_start(event, TCAP_END, event->msg.dialogue);
	event->msg.flags = TCAP_F_PREARRANGED;
	return !tcap_send(load->opening.fd, event, 0);
}

static enum outcome outcome_of(const struct load *load, const struct tcap_buf *event)
{
	if (event->msg.type == TCAP_END || event->msg.type == TCAP_CONTINUE)
		return event_has_failure(event) || starter_owes(&load->starter, event) ?
		       OUTCOME_ERROR : OUTCOME_ANSWERED;
	if (event->msg.type == TCAP_NOTICE)
		return OUTCOME_RETURNED;
	return event->msg.reason == TCAP_REASON_GUARD ? OUTCOME_TIMED_OUT : OUTCOME_ABORTED;
}

/* A dialogue that cannot be closed has ended already, and its final event counts instead. */
static int take_event(struct load *load, struct tcap_buf *event, __u64 now)
{
	enum outcome outcome = outcome_of(load, event);
	__u64 due = starter_due_time(event);
	int goes_on;

	if (!event->msg.dialogue || event->msg.type == TCAP_LOCAL)
		return 0;
	goes_on = starter_follow(&load->starter, event);
	if (goes_on || (!(event->msg.flags & TCAP_F_FINAL) && !close_dialogue(load, event)))
		return MIN(goes_on, 0);
	load->open--;
	load->report.outcomes[outcome]++;
	histogram_add(&load->report.latency, now - MIN(due, now));
	return 0;
}

/* How long nothing more can be sent; TICK if that depends on answers. */
static __u64 idle_time(const struct load *load, __u64 now)
{
	if (load->refused)
		return REFUSAL_PAUSE;
	if (load->link_full || load->open == load->report.window ||
	    load->started == due_count(load, UINT64_MAX))
		return TICK;
	if (load->started < due_count(load, now))
		return 0;
	return load->report.rate ? MIN(due_time(load, load->started) + 1 - now, TICK) : TICK;
}

static int receive(struct load *load, __u64 now, bool sending)
{
	struct pollfd fd = { load->opening.fd, POLLIN | (load->link_full ? POLLOUT : 0) };
	__u64 idle = sending ? idle_time(load, now) : TICK;
	/* A thread that waits in the call reads the association itself. */
	bool blocking = idle == TICK && load->open && !load->link_full;
	int i, got, err = 0;

	if (!blocking && idle && ppoll(&fd, 1, &(struct timespec){ 0, idle }, NULL) <= 0)
		return 0;
	got = tcap_recv_batch(fd.fd, load->events, TCAP_BATCH_MAX, blocking ? 0 : MSG_DONTWAIT);
	if (got < 0 && got != -EAGAIN && got != -EINTR)
		return complain(-got, "receiving: %s", tcap_strerror(got));
	now = now_ns();
	for (i = 0; i < got && !err; i++)
		err = take_event(load, &load->events[i], now);
	return err;
}

static void show_progress(struct load *load, __u64 now)
{
	__u64 answered = load->report.outcomes[OUTCOME_ANSWERED];

	if (now < load->next_progress)
		return;
	load->report.elapsed = now - load->start;
	load_print_progress(&load->report, load->open, (answered - load->answered_before) *
			    NS_PER_S / (now - load->next_progress + NS_PER_S));
	load->answered_before = answered;
	load->next_progress = now + NS_PER_S;
}

/* Those that never got their turn have waited too, at least until the end. */
static void count_unsent(struct load *load, __u64 now)
{
	__u64 unsent = due_count(load, now) - load->started;

	if (!load->report.rate || !unsent)
		return;
	load->report.outcomes[OUTCOME_UNSENT] = unsent;
	histogram_add_series(&load->report.latency, now - MIN(due_time(load, load->started), now),
			     (double)NS_PER_S / load->report.rate, unsent, 1);
}

static int generate(struct load *load)
{
	__u64 now = load->start;
	bool sending = true;
	int err = 0;

	while (!err && (sending || load->open)) {
		if (sending) {
			if (interrupted())
				load->stop = MIN(load->stop, now + 1);
			err = send_due(load, now);
			sending = now < load->stop && load->started < load->count;
			if (!sending) {
				count_unsent(load, now);
				load->link_full = false;
			}
		}
		show_progress(load, now);
		if (!err && (sending || load->open))
			err = receive(load, now, sending);
		now = now_ns();
	}
	load->report.elapsed = now - load->start;
	return err;
}

static void set_up(struct load *load, bool json)
{
	struct attrs args = draft_attrs(&load->opening.args);
	uint32_t count = attrs_number(args, LOAD_COUNT, 0);
	uint32_t duration = attrs_number(args, LOAD_DURATION, count ? 0 : 10000);
	const struct timeval tick = { 0, TICK / NS_PER_US };

	load->starter.opening = &load->opening;
	load->starter.arguments = &load_arguments;
	setsockopt(load->opening.fd, SOL_SOCKET, SO_RCVTIMEO, &tick, sizeof(tick));
	/* Oversleeping would count as latency. */
	prctl(PR_SET_TIMERSLACK, 1);
	interrupt_catch();

	load->report.rate = kind_number(&load_arguments, args, LOAD_RATE);
	load->report.window = kind_number(&load_arguments, args, LOAD_WINDOW);
	load->count = count ?: UINT64_MAX;
	load->start = now_ns();
	load->stop = duration ? load->start + duration * NS_PER_MS : UINT64_MAX;
	load->next_progress = attrs_number(args, LOAD_PROGRESS, !json) ? load->start + NS_PER_S :
									 UINT64_MAX;
}

static int conclude(struct load *load, bool json)
{
	struct load_report *report = &load->report;

	if (!report->rate)
		histogram_fill_stalls(&report->latency, histogram_percentile(&report->latency, 50));
	if (load->next_progress != UINT64_MAX && report->elapsed > NS_PER_S &&
	    isatty(STDERR_FILENO))
		fputc('\n', stderr);
	if (json)
		load_print_json(report);
	else
		load_print_report(report);
	return load_failures(report) ? EXIT_FAILURE : 0;
}

static int load_run(struct session *session, char *const *words)
{
	struct load *load = must(calloc(1, sizeof(*load)));
	int err = opening_prepare(&load->opening, session, &load_arguments, words);

	if (!err) {
		set_up(load, session->json);
		err = generate(load) ?: conclude(load, session->json);
		close(load->opening.fd);
	}
	free(load);
	return err;
}

const struct command load_command = { &load_arguments, load_run, "to ADDRESS [KEYWORD VALUE]..." };
