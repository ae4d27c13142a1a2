// SPDX-License-Identifier: GPL-2.0
/*
 * The floor: an echo over bare SCTP, with as few calls as the API allows. No
 * message carries a name or a control message, and a batch is bundled.
 */
#include <arpa/inet.h>
#include <netinet/sctp.h>
#include <unistd.h>

#include "payload.h"

#define PORT		3905
#define FORWARDER_PORT	3915
#define M3UA_PPID	3
#define BUFFER_SIZE	(1 << 20)

struct batch {
	struct mmsghdr headers[WINDOW_MAX];
	struct iovec iovs[WINDOW_MAX];
};

static char inbox[WINDOW_MAX][PAYLOAD_MAX], outbox[WINDOW_MAX][PAYLOAD_MAX];
static struct batch incoming, outgoing;

static void describe(struct batch *batch, char (*buffers)[PAYLOAD_MAX], size_t len)
{
	for (int i = 0; i < WINDOW_MAX; i++) {
		batch->iovs[i] = (struct iovec){ buffers[i], len };
		batch->headers[i].msg_hdr.msg_iov = &batch->iovs[i];
		batch->headers[i].msg_hdr.msg_iovlen = 1;
	}
}

static int open_socket(void)
{
	struct sctp_sndinfo info = { .snd_sid = 1, .snd_ppid = htonl(M3UA_PPID) };
	int fd = socket(AF_INET, SOCK_STREAM, IPPROTO_SCTP), on = 1, size = BUFFER_SIZE;

	if (fd < 0 || setsockopt(fd, IPPROTO_SCTP, SCTP_NODELAY, &on, sizeof(on)) ||
	    setsockopt(fd, IPPROTO_SCTP, SCTP_DEFAULT_SNDINFO, &info, sizeof(info)) ||
	    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    setsockopt(fd, SOL_SOCKET, SO_SNDBUFFORCE, &size, sizeof(size)) ||
	    setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size)))
		err(EXIT_FAILURE, "SCTP socket");
	return fd;
}

static int listen_on(unsigned int port)
{
	struct sockaddr_in addr = { AF_INET, htons(port), { htonl(INADDR_LOOPBACK) } };
	int fd = open_socket();

	if (bind(fd, (struct sockaddr *)&addr, sizeof(addr)) || listen(fd, 1))
		err(EXIT_FAILURE, "SCTP listen");
	return fd;
}

static int connect_to(unsigned int port)
{
	struct sockaddr_in addr = { AF_INET, 0, { htonl(INADDR_LOOPBACK) } };
	int fd = open_socket(), failed = bind(fd, (struct sockaddr *)&addr, sizeof(addr));

	addr.sin_port = htons(port);
	if (failed || connect(fd, (struct sockaddr *)&addr, sizeof(addr)))
		err(EXIT_FAILURE, "SCTP connect");
	return fd;
}

/* MSG_MORE cannot be taken back, so the last message needs a call of its own. */
static void send_some(int fd, int count)
{
	const struct iovec *last = &outgoing.iovs[count - 1];

	if ((count > 1 && sendmmsg(fd, outgoing.headers, count - 1, MSG_MORE) != count - 1) ||
	    send(fd, last->iov_base, last->iov_len, 0) < 0)
		err(EXIT_FAILURE, "SCTP send");
}

/* Returns 0 or less when the peer has gone. */
static int receive_some(int fd, const struct workload *load)
{
	int len;

	if (load->window > 1) {
		len = recvmmsg(fd, incoming.headers, WINDOW_MAX, MSG_WAITFORONE, NULL);
		return len > 0 && !incoming.headers[0].msg_len ? 0 : len;
	}
	len = recv(fd, inbox[0], PAYLOAD_MAX, 0);
	incoming.headers[0].msg_len = len;
	return len > 0;
}

/* Never returns. */
static void pass_on(int from, int to, size_t size, const struct workload *load)
{
	int count;

	describe(&incoming, inbox, PAYLOAD_MAX);
	describe(&outgoing, inbox, size);
	while ((count = receive_some(from, load)) > 0)
		send_some(to, count);
	for (;;)
		pause();
}

/* A process for each direction, so that neither has to poll. */
static void start_forwarder(const struct workload *load)
{
	int client = listen_on(FORWARDER_PORT), server;

	if (spawn(load))
		return;
	client = accept(client, NULL, NULL);
	server = connect_to(PORT);
	if (spawn(load))
		pass_on(client, server, load->request_size, load);
	pass_on(server, client, load->reply_size, load);
}

static void serve(const struct workload *load)
{
	int fd = listen_on(PORT + load->pair);

	if (load->forwarded)
		start_forwarder(load);
	server_ready();
	fd = accept(fd, NULL, NULL);
	pass_on(fd, fd, load->reply_size, load);
}

static void drive(const struct workload *load, struct outcome *outcome)
{
	int fd = connect_to(load->forwarded ? FORWARDER_PORT : PORT + load->pair), count, i;
	struct meter meter;
	uint64_t number;

	describe(&incoming, inbox, PAYLOAD_MAX);
	describe(&outgoing, outbox, load->request_size);
	for (i = 0; i < WINDOW_MAX; i++)
		memcpy(outbox[i], payload_pattern, PAYLOAD_MAX);

	for (meter_start(&meter, load, outcome); meter_is_running(&meter);) {
		count = meter_issue(&meter, &number);
		for (i = 0; i < count; i++, number++)
			memcpy(outbox[i], &number, sizeof(number));
		if (count)
			send_some(fd, count);
		count = receive_some(fd, load);
		if (count <= 0)
			errx(EXIT_FAILURE, "the SCTP association is lost");
		for (i = 0; i < count; i++) {
			number = payload_verify(&meter, inbox[i], incoming.headers[i].msg_len);
			meter_complete(&meter, number);
		}
	}
	meter_finish(&meter);
}

const struct protocol bare_sctp = { serve, drive };
