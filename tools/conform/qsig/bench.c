// SPDX-License-Identifier: GPL-2.0
/*
 * The PINX reads its links before each command, and has written to them by the
 * time that it replies. So a reply marks the end of its reactions, and silence
 * is proved without a wait.
 */
#include <libgen.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"
#include "common/hex.h"
#include "conform/util.h"

#define PINX		"qsig-pinx"
/* The precision of measured timers, and well within T200. */
#define TICK_MS		100
#define ROUNDS_MAX	1000

static const char *const settings[] = {
	"address 1000",
	"link x side a fd 3",
	"link y side a fd 4",
	"route 1 local length 4",
	"route 2 link y length 4",
	"route 3 link x length 4",
	"transit-limit 10",
};

bool bench_fail(struct bench *bench, const char *seen, ...)
{
	va_list args;
	char *text;

	va_start(args, seen);
	text = must_vformat(seen, args);
	va_end(args);
	result_stop(bench->result, VERDICT_FAIL, bench->line,
		    bench->line ? NULL : "a PINX that starts and stops", "%s", text);
	free(text);
	return false;
}

bool bench_fail_at(struct bench *bench, const char *expected, const struct bench_link *link,
		   const char *why)
{
	struct q931_message message;
	char *label, *detail;

	q931_parse(&link->arrivals[0].message, &message);
	label = link->arrivals[0].established ? must_copy("SABME") : q931_label(&message);
	detail = link->arrivals[0].established ? must_copy("Q.921") : q931_detail(&message, " ");
	result_stop(bench->result, VERDICT_FAIL, bench->line, expected, "%s on %s (%s): %s", label,
		    link->lane == LANE_X ? "x" : "y", detail, why);
	free(label);
	free(detail);
	return false;
}

/* What is behind the last sound element; or, if nothing is, the type that lacks something. */
static struct span unread_part(const struct octets *octets, const struct q931_message *message)
{
	const struct q931_element *last = &message->elements[message->count - !!message->count];
	size_t header = octets->len > 1 ? 3U + octets->data[1] : 0, at = header;

	if (!message->type || header > octets->len)
		return (struct span){ 0, octets->len };
	if (message->count)
		at = last->data + last->len - octets->data;
	return at < octets->len ? (struct span){ at, octets->len - at } :
				  (struct span){ header - 1, 1 };
}

/* Returns what is wrong with the message, or NULL. */
static const char *draw(struct bench *bench, enum lane from, enum lane to,
			const struct octets *octets)
{
	struct q931_message message;
	const char *fault = q931_parse(octets, &message);
	char *label = message.type ? q931_label(&message) : must_copy("not a message");
	char *detail = q931_detail(&message, "\n");

	if (fault)
		must_append(&detail, "%s(%s)", *detail ? "\n" : "", fault);
	result_arrow(bench->result, from, to, label, detail);
	result_octets(bench->result, octets->data, octets->len);
	if (fault)
		result_mark(bench->result, octets->data, octets->len,
			    unread_part(octets, &message));
	free(label);
	free(detail);
	return fault;
}

static bool collect(struct bench *bench, struct bench_link *link)
{
	struct arrival arrival = {};
	char hex[2 * OCTETS_MAX + 1];
	enum q921_news news;

	while ((news = q921_read(&link->q921, &arrival.message)) != Q921_IDLE) {
		const char *fault = news == Q921_FAULT ? "a frame that Q.921 does not allow" : NULL;

		if (news == Q921_HANDLED)
			continue;
		arrival.established = news == Q921_ESTABLISHED;
		if (news == Q921_MESSAGE)
			fault = draw(bench, LANE_PINX, link->lane, &arrival.message);
		else if (arrival.established && bench->line)
			result_arrow(bench->result, LANE_PINX, link->lane, "SABME", NULL);
		if (fault) {
			hex_format(arrival.message.data, arrival.message.len, hex);
			return bench_fail(bench, "%s: %s", fault, hex);
		}
		if (link->count == BENCH_QUEUE_MAX)
			return bench_fail(bench, "more than %d messages at once", BENCH_QUEUE_MAX);
		link->arrivals[link->count++] = arrival;
	}
	return true;
}

static bool is_record(const char *line, const char *type)
{
	return !strncmp(line, type, strlen(type)) && strchr(" ", line[strlen(type)]);
}

static bool converse(struct bench *bench, const char *command, bool should_succeed)
{
	process_write(&bench->process, command);
	for (;;) {
		const char *line = process_read(&bench->process, bench->timeout_ms);

		if (!line)
			return bench_fail(bench, "no reply from the PINX to \"%s\"", command);
		bench->refused |= is_record(line, "failed");
		if (is_record(line, "ok") || is_record(line, "failed"))
			return is_record(line, "ok") == should_succeed ||
			       bench_fail(bench, "%s: %s", command, line);
		if (bench->event_count == BENCH_QUEUE_MAX)
			return bench_fail(bench, "more than %d events at once", BENCH_QUEUE_MAX);
		bench->events[bench->event_count++] = must_copy(line);
		if (bench->line)
			result_note(bench->result, LANE_PINX, "%s", line);
	}
}

bool bench_command(struct bench *bench, const char *command, bool should_succeed)
{
	if (!converse(bench, command, should_succeed))
		return false;
	for (int round = 0; round < ROUNDS_MAX; round++) {
		bool answered = false;

		for (int i = 0; i < QSIG_TESTER_LINKS; i++) {
			bench->links[i].q921.frames_sent = 0;
			if (!collect(bench, &bench->links[i]))
				return false;
			answered |= bench->links[i].q921.frames_sent > 0;
		}
		if (!answered)
			return true;
		if (!converse(bench, "advance 0", true))
			return false;
	}
	return bench_fail(bench, "the PINX does not stop sending");
}

bool bench_settle(struct bench *bench)
{
	return bench_command(bench, "advance 0", true);
}

bool bench_send(struct bench *bench, struct bench_link *link, const struct octets *message)
{
	draw(bench, link->lane, LANE_PINX, message);
	q921_send(&link->q921, message->data, message->len);
	return bench_settle(bench);
}

bool bench_wait(struct bench *bench, unsigned int ms, const struct bench_link *until)
{
	char command[32];

	while (ms && !(until && until->count)) {
		unsigned int step = ms < TICK_MS ? ms : TICK_MS;

		ms -= step;
		bench->ms += step;
		snprintf(command, sizeof(command), "advance %ums", step);
		if (!bench_command(bench, command, true))
			return false;
	}
	return true;
}

void bench_take_arrival(struct bench_link *link)
{
	memmove(link->arrivals, link->arrivals + 1, --link->count * sizeof(*link->arrivals));
}

void bench_take_event(struct bench *bench, size_t index)
{
	free(bench->events[index]);
	memmove(bench->events + index, bench->events + index + 1,
		(--bench->event_count - index) * sizeof(*bench->events));
}

static void capture(void *result, const void *frame, size_t len)
{
	result_packet(result, frame, len);
}

char *bench_default_program(void)
{
	char *self = realpath("/proc/self/exe", NULL);
	char *beside = must_format("%s/" PINX, self ? dirname(self) : "");

	free(self);
	if (!access(beside, X_OK))
		return beside;
	free(beside);
	return must_copy(PINX);
}

int bench_spawn(struct bench *bench, int links[QSIG_TESTER_LINKS])
{
	char *const argv[] = { bench->program, "--manual-clock", NULL };

	return process_start(&bench->process, argv, links, QSIG_TESTER_LINKS);
}

char *bench_configuration(void)
{
	char *text = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		must_append(&text, "%s\n", settings[i]);
	return text;
}

bool bench_start(struct bench *bench)
{
	int fds[QSIG_TESTER_LINKS], err = bench_spawn(bench, fds);

	bench->line = NULL;
	bench->ms = 0;
	bench->refused = false;
	if (err) {
		bench->process.pid = 0;
		return bench_fail(bench, "%s: %s", bench->program, strerror(err));
	}
	for (int i = 0; i < QSIG_TESTER_LINKS; i++) {
		struct bench_link *link = &bench->links[i];

		link->q921 = (struct q921){ fds[i], .tap = capture, .context = bench->result };
		link->lane = i ? LANE_Y : LANE_X;
		link->count = 0;
		for (unsigned int call = 0; call < QSIG_TESTER_CALLS; call++)
			link->references[call] = call;
	}
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (!bench_command(bench, settings[i], true))
			return false;
	for (int i = 0; i < QSIG_TESTER_LINKS; i++) {
		if (!bench->links[i].count || !bench->links[i].arrivals[0].established)
			return bench_fail(bench, "it does not establish its data links");
		bench_take_arrival(&bench->links[i]);
	}
	return true;
}

void bench_stop(struct bench *bench)
{
	int status;

	if (!bench->process.pid)
		return;
	status = process_stop(&bench->process, bench->timeout_ms);
	bench->line = NULL;
	if (!WIFEXITED(status) || WEXITSTATUS(status) != bench->refused)
		bench_fail(bench, "it ended with %s %d", WIFEXITED(status) ? "status" : "signal",
			   WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
	for (int i = 0; i < QSIG_TESTER_LINKS; i++)
		if (bench->links[i].q921.fd >= 0)
			close(bench->links[i].q921.fd);
	while (bench->event_count)
		bench_take_event(bench, 0);
}
