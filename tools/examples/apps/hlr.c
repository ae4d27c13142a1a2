// SPDX-License-Identifier: MIT
/*
 * A home location register that answers MAP's SendRoutingInfoForSM (3GPP TS
 * 29.002) from an epoll loop. Several copies share the subsystem, and SIGTERM
 * drains one, so a new version takes over without losing a dialogue.
 */
#include <signal.h>
#include <sys/epoll.h>
#include <sys/signalfd.h>

#include "example.h"

#define BATCH	16

static const struct subscriber {
	const char *msisdn, *imsi, *msc;
} subscribers[] = {
	{ "447700900123", "001010000000123", "447700900900" },
	{ "447700900124", "001010000000124", NULL },
	{ NULL }
};

static const struct map_context *newest;

static void answer(struct map_value *outcome, const char *msisdn)
{
	const struct subscriber *subscriber = subscribers;

	while (subscriber->msisdn && strcmp(subscriber->msisdn, msisdn))
		subscriber++;
	if (!subscriber->msc) {
		map_start(outcome, TCAP_ERROR,
			  subscriber->msisdn ? "absentSubscriberSM" : "unknownSubscriber");
		return;
	}
	map_start(outcome, TCAP_RESULT, "sendRoutingInfoForSM");
	map_set(outcome, "imsi", subscriber->imsi);
	map_set(outcome, "locationInfoWithLMSI.networkNode-Number", subscriber->msc);
}

/* A message without an invoke is a peer that has yet to ask. The cookie keeps the version. */
static void build_reply(struct tcap_buf *reply, const struct tcap_buf *event,
			const struct map_context *context)
{
	struct map_value query, outcome;
	const struct tcap_rec *rec;
	int error;

	tcap_start(reply, tcap_find(event, TCAP_INVOKE) ? TCAP_END : TCAP_CONTINUE,
		   event->msg.dialogue);
	reply->msg.cookie = context->version;
	tcap_for_each(rec, event) {
		if (rec->type != TCAP_INVOKE)
			continue;
		error = map_read(&query, context, rec);
		if (error || !map_is(&query, "sendRoutingInfoForSM")) {
			map_reject(reply, rec, error ?: -ENOENT);
			continue;
		}
		answer(&outcome, map_get(&query, "msisdn"));
		map_put(reply, context, tcap_component(rec)->invoke_id, &outcome);
	}
}

static const struct map_context *context_of(int fd, const struct tcap_buf *event)
{
	if (event->msg.type == TCAP_BEGIN)
		return map_accept(fd, event, newest);
	if (event->msg.type == TCAP_CONTINUE && tcap_find(event, TCAP_INVOKE))
		return map_context_version(newest, event->msg.cookie);
	return NULL;
}

/* A batch stops before a request that fails, which is then sent alone to learn why. */
static void send_all(int fd, struct tcap_buf *replies, int count)
{
	int i, sent;

	for (i = 0; i < count; i += sent > 0 ? sent : 1) {
		sent = tcap_send_batch(fd, replies + i, count - i, 0);
		if (sent < 0)
			send_or_abort(fd, &replies[i], newest);
	}
}

/* Reading never waits. Sending does while the link is full. */
static void serve(int fd)
{
	static struct tcap_buf events[BATCH], replies[BATCH];
	int count = tcap_recv_batch(fd, events, BATCH, MSG_DONTWAIT), answers = 0, i;

	if (count != -EAGAIN)
		check(count, "receive");
	for (i = 0; i < count; i++) {
		const struct map_context *context = context_of(fd, &events[i]);

		if (context)
			build_reply(&replies[answers++], &events[i], context);
	}
	send_all(fd, replies, answers);
}

static void drain(int fd)
{
	__u32 open;

	check(tcap_set_option(fd, TCAP_DRAIN, 1), "drain");
	do {
		serve(fd);
		check(tcap_get_option(fd, TCAP_DIALOGUES, &open), "drain");
	} while (open);
}

static void watch(int epoll, int fd)
{
	struct epoll_event event = { .events = EPOLLIN, .data.fd = fd };

	if (epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event))
		err(1, "epoll");
}

int main(int argc, char **argv)
{
	int epoll = epoll_create1(0), on = 1, fd;
	struct epoll_event ready;
	struct tcap_addr local;
	sigset_t stop;

	if (argc != 3)
		errx(2, "usage: NETWORK ADDRESS");
	local = parse_addr(argv[2], TCAP_PC_ITU);
	newest = map_context_for("sendRoutingInfoForSM");

	sigemptyset(&stop);
	sigaddset(&stop, SIGTERM);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	watch(epoll, signalfd(-1, &stop, 0));

	fd = check(tcap_socket(0), "socket");
	setsockopt(fd, SOL_TCAP, TCAP_REUSEPORT, &on, sizeof(on));
	check(tcap_bind(fd, argv[1], &local), argv[1]);
	if (listen(fd, 0))
		err(1, "listen");
	watch(epoll, fd);

	for (;;) {
		if (epoll_wait(epoll, &ready, 1, -1) < 1)
			continue;
		if (ready.data.fd != fd)
			break;
		serve(fd);
	}
	drain(fd);
	return 0;
}
