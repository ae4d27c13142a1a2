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
#include "tlv.h"

#define SEND_ROUTING_INFO_FOR_SM	TCAP_INTEGER(45)
#define UNKNOWN_SUBSCRIBER		TCAP_INTEGER(1)
#define ABSENT_SUBSCRIBER_SM		TCAP_INTEGER(6)
#define TAG_MSISDN			0x80
#define TAG_LOCATION			0xa0
#define TAG_NODE_NUMBER			0x81
#define INTERNATIONAL_E164		0x91
#define BATCH				16

static const struct subscriber {
	const char *msisdn, *imsi, *msc;
} subscribers[] = {
	{ "447700900123", "001010000000123", "447700900900" },
	{ "447700900124", "001010000000124", NULL },
	{ NULL }
};

static struct tcap_ident context;

static size_t put_number(__u8 *to, const char *digits)
{
	to[0] = INTERNATIONAL_E164;
	return 1 + bcd_pack(to + 1, digits, 0xf);
}

static const struct subscriber *look_up(struct span msisdn)
{
	const struct subscriber *subscriber;
	__u8 number[16];

	for (subscriber = subscribers; subscriber->msisdn; subscriber++) {
		if (put_number(number, subscriber->msisdn) == msisdn.len &&
		    !memcmp(number, msisdn.data, msisdn.len))
			return subscriber;
	}
	return NULL;
}

static void put_routing_info(struct tcap_buf *end, int id, const struct subscriber *subscriber)
{
	__u8 result[64], *at = result;

	at += tlv_wrap(at, TLV_OCTET_STRING, bcd_pack(at, subscriber->imsi, 0xf));
	at += tlv_wrap(at, TAG_LOCATION,
		       tlv_wrap(at, TAG_NODE_NUMBER, put_number(at, subscriber->msc)));
	tcap_put_component(end, TCAP_RESULT, id, SEND_ROUTING_INFO_FOR_SM, result,
			   tlv_wrap(result, TLV_SEQUENCE, at - result));
}

static void put_outcome(struct tcap_buf *end, const struct tcap_component *invoke)
{
	struct span msisdn = tlv_find(tlv_find(parameter_of(invoke), TLV_SEQUENCE), TAG_MSISDN);
	const struct subscriber *subscriber = msisdn.len ? look_up(msisdn) : NULL;
	int id = invoke->invoke_id;

	if (!has_code(invoke, SEND_ROUTING_INFO_FOR_SM))
		tcap_put_reject(end, id, TCAP_PROBLEM_INVOKE,
				TCAP_ITU_INVOKE_UNRECOGNIZED_OPERATION);
	else if (!msisdn.len)
		tcap_put_reject(end, id, TCAP_PROBLEM_INVOKE, TCAP_ITU_INVOKE_MISTYPED_PARAMETER);
	else if (!subscriber)
		tcap_put_component(end, TCAP_ERROR, id, UNKNOWN_SUBSCRIBER, NULL, 0);
	else if (!subscriber->msc)
		tcap_put_component(end, TCAP_ERROR, id, ABSENT_SUBSCRIBER_SM, NULL, 0);
	else
		put_routing_info(end, id, subscriber);
}

static void build_end(struct tcap_buf *end, const struct tcap_buf *begin)
{
	const struct tcap_rec *rec;

	tcap_start(end, TCAP_END, begin->msg.dialogue);
	tcap_for_each(rec, begin) {
		if (rec->type == TCAP_INVOKE)
			put_outcome(end, tcap_component(rec));
	}
}

/* A batch stops before a request that fails, which is then sent alone to learn why. */
static void send_all(int fd, struct tcap_buf *ends, int count)
{
	int i, sent;

	for (i = 0; i < count; i += sent > 0 ? sent : 1) {
		sent = tcap_send_batch(fd, ends + i, count - i, 0);
		if (sent < 0)
			send_or_abandon(fd, &ends[i]);
	}
}

/* Reading never waits. Sending does while the link is full. */
static void serve(int fd)
{
	static struct tcap_buf events[BATCH], ends[BATCH];
	int count = tcap_recv_batch(fd, events, BATCH, MSG_DONTWAIT), answers = 0, i;

	if (count != -EAGAIN)
		check(count, "receive");
	for (i = 0; i < count; i++) {
		if (events[i].msg.type == TCAP_BEGIN && accept_context(fd, &events[i], &context))
			build_end(&ends[answers++], &events[i]);
	}
	send_all(fd, ends, answers);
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
	tcap_parse_ident("0.4.0.0.1.0.20.3", &context);	/* shortMsgGatewayContext-v3 */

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
