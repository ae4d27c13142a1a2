// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <unistd.h>

#include "party.h"

#define HANDLES_MAX	(1 << 24)
#define OPEN_MAX	12

/* A doomed dialogue has refused a request, so its final event must be waiting. */
enum entry { UNSEEN, OPEN, DOOMED, ENDED };

static const char * const side_names[] = { "a", "b" };

unsigned int rounds(unsigned int usual)
{
	const char *text = getenv("TCAP_ROUNDS");

	return text ? text_number(text) : usual;
}

void add_side(enum side side, const char *network_settings)
{
	nl("network new %s point-code=%d %s", side_names[side], side + 1, network_settings);
}

void connect_side(enum side side, const char *remote)
{
	const char *name = side_names[side];

	nl("link replace %s network=%s listen=%d remote-addr=%s %s %s", name, name, side, remote,
	   "reconnect-min=10 reconnect-max=20 ack-timer=500",
	   "rto-initial=100 rto-min=100 sack-delay=10");
	nl("as replace %s link=%s recovery-timer=30", name, name);
	nl("route replace pc=%d as=%s concerned=1", 2 - side, name);
}

void await_side(enum side side)
{
	nl_await("link name=%s state=active", side_names[side]);
}

void start_both_sides(const char *network_settings)
{
	for (int side = SIDE_B; side >= SIDE_A; side--) {
		add_side(side, network_settings);
		connect_side(side, LOCALHOST);
	}
	await_side(SIDE_A);
	await_side(SIDE_B);
}

struct party *party_new_at(enum side side, const char *local, const char *peer)
{
	static atomic_ushort parties;
	struct party *party = calloc(1, sizeof(*party));

	CHECK(party);
	party->ledger = calloc(HANDLES_MAX, 1);
	CHECK(party->ledger);
	party->side = side;
	party->dice = dice_seed(getpid() + parties++);
	party->next_handle = 1;
	party->fd = app_server(str("%s/%s", side_names[side], local));
	CHECK_CALL(try_connect(party->fd, peer));
	return party;
}

struct party *party_new(enum side side)
{
	return party_new_at(side, "ssn=6", str("pc=%d,ssn=6", 2 - side));
}

static void enter(struct party *party, unsigned long long handle, enum entry entry)
{
	CHECK(handle < HANDLES_MAX);
	CHECK_EQ(entry == OPEN, party->ledger[handle] == UNSEEN);
	CHECK(party->ledger[handle] != ENDED);
	party->ledger[handle] = entry;
	party->open += (entry == OPEN) - (entry == ENDED);
}

long party_request(struct party *party, const char *primitive, unsigned long long handle,
		   const char *rest)
{
	unsigned long long used = handle ?: party->next_handle;
	long sent = try_request(party->fd, "%s %llu cookie=%llu %s", primitive, used, ~used, rest);
	int error = errno;

	if (sent < 0) {
		if (error == ENOENT)
			enter(party, handle, DOOMED);
	} else if (!handle) {
		enter(party, used, OPEN);
		party->next_handle += 2;
	} else {
		CHECK_EQ(OPEN, party->ledger[handle]);
		if (last_request.msg.type == TCAP_END || last_request.msg.type == TCAP_U_ABORT)
			enter(party, handle, ENDED);
	}
	errno = error;
	return sent;
}

/* It asks for no address: a fault in copying that out would lose the event. */
bool party_receive(struct party *party, int ms)
{
	const struct tcap_msg *msg = &last_event.msg;
	struct pollfd wanted = { party->fd, POLLIN };
	long len;

	if (ms && poll(&wanted, 1, ms) <= 0)
		return false;
	len = recv(party->fd, last_event.bytes, TCAP_MSG_MAX, MSG_DONTWAIT);
	if (len < 0)
		return false;
	last_event.len = len;
	party->events++;
	if (!msg->dialogue)
		return true;

	check_context("%.150s", event_text(&last_event));
	CHECK(msg->cookie == ~msg->dialogue || (!msg->cookie && !(msg->dialogue % 2)));
	if (msg->type == TCAP_BEGIN)
		enter(party, msg->dialogue, OPEN);
	else if (msg->flags & TCAP_F_FINAL)
		enter(party, msg->dialogue, ENDED);
	else
		CHECK(party->ledger[msg->dialogue] != UNSEEN &&
		      party->ledger[msg->dialogue] != ENDED);
	return true;
}

static const char *any_components(struct party *party)
{
	struct dice *dice = &party->dice;

	return str("%s; invoke %u code=1 timeout=%u data=04{00*%u}; result %u",
		   roll(dice, 2) ? "return" : "", roll(dice, 8), 10 + roll(dice, 40),
		   roll(dice, 8) ? 8 : 600, roll(dice, 8));
}

void party_step(struct party *party)
{
	static const char * const answers[] = {
		"continue", "continue", "continue", "end", "end", "u-abort", "local",
	};
	const char *answer = answers[roll(&party->dice, ARRAY_SIZE(answers))];

	if (party->open < OPEN_MAX && !roll(&party->dice, 3))
		party_request(party, "begin", 0, any_components(party));
	else if (party_receive(party, 10) && last_event.msg.dialogue &&
		 !(last_event.msg.flags & TCAP_F_FINAL))
		party_request(party, answer, last_event.msg.dialogue,
			      strchr("ce", *answer) ? any_components(party) : "");
}

void party_finish(struct party *party)
{
	set_option(party->fd, SOL_TCAP, TCAP_DRAIN, 1);
	while (party_receive(party, party->open ? patience_ms() : 0))
		;
	CHECK_EQ(0, party->open);
	CHECK_EQ(0, open_dialogues(party->fd));
}

void party_free(struct party *party)
{
	close(party->fd);
	free(party->ledger);
	free(party);
}

static void *keep_stepping(void *arg)
{
	struct party *party = arg;

	while (!party->stopping)
		party_step(party);
	if (!party->killed)
		party_finish(party);
	return NULL;
}

void party_run(struct party *party)
{
	CHECK_EQ(0, pthread_create(&party->thread, NULL, keep_stepping, party));
}

struct party *party_start(enum side side)
{
	struct party *party = party_new(side);

	party_run(party);
	return party;
}

void party_stop(struct party *party)
{
	party->stopping = true;
	CHECK_EQ(0, pthread_join(party->thread, NULL));
	party_free(party);
}

void party_kill(struct party *party)
{
	party->killed = true;
	party_stop(party);
}
