// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <linux/filter.h>
#include <linux/sctp.h>

#include "peer.h"
#include "text.h"
#include "wait.h"

#define PPID_M3UA	3
#define M3UA_DATA	0x0101
#define M3UA_NOTIFY	0x0001
#define TAG_DATA	0x0210
#define LABEL_SIZE	12

union control {
	struct cmsghdr header;
	char room[CMSG_SPACE(sizeof(struct sctp_rcvinfo))];
};

struct peer *peer_new(uint32_t pc)
{
	struct peer *peer = calloc(1, sizeof(*peer));

	CHECK(peer);
	peer->fd = -1;
	peer->out_streams = 17;
	peer->in_streams = 17;
	peer->label = (struct peer_label){ .opc = pc, .dpc = 2, .si = 3, .ni = 2 };
	peer->params = "";
	peer->called = "4206";
	peer->calling = "4208";
	return peer;
}

static struct addrinfo *socket_address(const char *addr, uint16_t port)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM }, *found;

	CHECK_EQ(0, getaddrinfo(addr, str("%u", port), &hints, &found));
	return found;
}

int peer_socket(const struct peer *peer, const char *addr, uint16_t port)
{
	struct addrinfo *local = socket_address(addr, port);
	struct sctp_initmsg init = { peer->out_streams, peer->in_streams };
	struct timeval patience = { patience_ms() / 1000 };
	/* A delayed SACK would slow down every test that fills a window. */
	struct sctp_sack_info sack = { .sack_delay = 1 };
	int fd = (int)CHECK_CALL(socket(local->ai_family, SOCK_STREAM, IPPROTO_SCTP)), on = 1;

	CHECK_CALL(setsockopt(fd, IPPROTO_SCTP, SCTP_INITMSG, &init, sizeof(init)));
	CHECK_CALL(setsockopt(fd, IPPROTO_SCTP, SCTP_DELAYED_SACK, &sack, sizeof(sack)));
	CHECK_CALL(setsockopt(fd, IPPROTO_SCTP, SCTP_NODELAY, &on, sizeof(on)));
	CHECK_CALL(setsockopt(fd, IPPROTO_SCTP, SCTP_RECVRCVINFO, &on, sizeof(on)));
	CHECK_CALL(setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)));
	CHECK_CALL(setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience)));
	CHECK_CALL(bind(fd, local->ai_addr, local->ai_addrlen));
	freeaddrinfo(local);
	return fd;
}

void peer_connect(struct peer *peer, const char *from, uint16_t from_port, const char *to,
		  uint16_t to_port)
{
	struct addrinfo *remote = socket_address(to, to_port);

	peer->fd = peer_socket(peer, from, from_port);
	/* The other end may accept the association and abort it before we wake. */
	CHECK(!connect(peer->fd, remote->ai_addr, remote->ai_addrlen) || errno == ECONNREFUSED);
	freeaddrinfo(remote);
}

int peer_listen(const struct peer *peer, const char *addr, uint16_t port)
{
	int fd = peer_socket(peer, addr, port);

	CHECK_CALL(listen(fd, 16));
	return fd;
}

void peer_accept(struct peer *peer, int listener)
{
	await_ready(listener, POLLIN, "an association");
	peer->fd = (int)CHECK_CALL(accept(listener, NULL, NULL));
}

void peer_abort(struct peer *peer)
{
	struct linger at_once = { .l_onoff = 1 };

	CHECK_CALL(setsockopt(peer->fd, SOL_SOCKET, SO_LINGER, &at_once, sizeof(at_once)));
	CHECK_CALL(close(peer->fd));
	peer->fd = -1;
}

void peer_set_deaf(struct peer *peer, bool deaf)
{
	struct sock_filter drop = BPF_STMT(BPF_RET | BPF_K, 0);
	struct sock_fprog program = { 1, &drop };

	CHECK_CALL(setsockopt(peer->fd, SOL_SOCKET, deaf ? SO_ATTACH_FILTER : SO_DETACH_FILTER,
			      &program, sizeof(program)));
}

void peer_expect_end(struct peer *peer)
{
	uint8_t data[64];
	ssize_t len;

	await_ready(peer->fd, POLLIN, "the end of the association");
	len = recv(peer->fd, data, sizeof(data), MSG_DONTWAIT);
	if (len > 0)
		fail("expected the end of the association, but got %s", hex(data, len));
	peer_abort(peer);
}

void peer_write(struct peer *peer, uint16_t stream, const void *data, size_t len)
{
	struct sctp_sndinfo info = { .snd_sid = stream, .snd_ppid = htonl(PPID_M3UA) };
	union control control = { { CMSG_LEN(sizeof(info)), IPPROTO_SCTP, SCTP_SNDINFO } };
	struct iovec iov = { (void *)data, len };
	struct msghdr msg = { NULL, 0, &iov, 1, &control, CMSG_SPACE(sizeof(info)) };

	memcpy(CMSG_DATA(&control.header), &info, sizeof(info));
	CHECK_CALL(sendmsg(peer->fd, &msg, MSG_NOSIGNAL | (peer->more ? MSG_MORE : 0)));
}

void peer_m3ua(struct peer *peer, const char *fmt, ...)
{
	struct bytes wire;
	struct text text;
	uint32_t len;

	TEXT_FORMAT(&text, fmt);
	wire = bytes("0100 %.4s 00000000 %s", text.s, text.s + 4);
	len = htonl(wire.len);
	memcpy(wire.data + 4, &len, sizeof(len));
	peer_write(peer, bytes_number(&wire, 2, 2) == M3UA_DATA, wire.data, wire.len);
}

static uint32_t got_type(const struct peer *peer)
{
	return bytes_number(&peer->got, 0, 2);
}

static const struct bytes *read_awaited(struct peer *peer, const char *what)
{
	union control control = {};
	const struct sctp_rcvinfo *info = (void *)CMSG_DATA(&control.header);
	struct bytes *got = &peer->got;
	struct iovec iov = { got->data, sizeof(got->data) };
	struct msghdr msg = { NULL, 0, &iov, 1, &control, sizeof(control) };

	await_ready(peer->fd, POLLIN, what);
	got->len = CHECK_CALL(recvmsg(peer->fd, &msg, 0));
	CHECK(msg.msg_flags & MSG_EOR);
	CHECK_EQ(PPID_M3UA, ntohl(info->rcv_ppid));
	CHECK_EQ(0x0100, bytes_number(got, 0, 2));
	CHECK_EQ(got->len, bytes_number(got, 4, 4));
	CHECK_EQ(0, got->len % 4);

	memmove(got->data, got->data + 2, 2);
	memmove(got->data + 2, got->data + 8, got->len - 8);
	got->len -= 6;
	peer->got_stream = info->rcv_sid;
	CHECK_EQ(got_type(peer) == M3UA_DATA, peer->got_stream != 0);
	return got;
}

const struct bytes *peer_read(struct peer *peer)
{
	return read_awaited(peer, "an M3UA message");
}

void peer_expect_m3ua(struct peer *peer, const char *fmt, ...)
{
	struct text text;

	TEXT_FORMAT(&text, fmt);
	check_bytes(read_awaited(peer, text.s), "%s", text.s);
}

static void skip_to_type(struct peer *peer, const char *pattern)
{
	while (strncmp(hex(read_awaited(peer, pattern)->data, 2), pattern, 4))
		;
}

void peer_skip_to(struct peer *peer, const char *fmt, ...)
{
	struct text text;

	TEXT_FORMAT(&text, fmt);
	skip_to_type(peer, text.s);
	check_bytes(&peer->got, "%s", text.s);
}

void peer_sync(struct peer *peer)
{
	peer_m3ua(peer, "0303");
	peer_expect_m3ua(peer, "0306");
}

void peer_activate(struct peer *peer, const char *params)
{
	peer_m3ua(peer, "0301");
	peer_skip_to(peer, "0304");
	peer_m3ua(peer, "0401 %s", params);
	peer_skip_to(peer, "0403 %s", params);
	peer_m3ua(peer, "0303");
	do {
		peer_read(peer);
	} while (got_type(peer) == M3UA_NOTIFY);
	check_bytes(&peer->got, "0306");
}

void peer_acknowledge(struct peer *peer)
{
	skip_to_type(peer, "0301");
	peer_m3ua(peer, "0304");
	skip_to_type(peer, "0401");
	peer_m3ua(peer, "0403 %s", hex(peer->got.data + 2, peer->got.len - 2));
	peer_m3ua(peer, "0303");
	peer_skip_to(peer, "0306");
}

void peer_data(struct peer *peer, const struct bytes *data)
{
	const struct peer_label *label = &peer->label;

	peer_m3ua(peer, "0101 %s [0210 %08x %08x %02x %02x %02x %02x %s]", peer->params,
		  label->opc, label->dpc, label->si, label->ni, label->priority, label->sls,
		  hex(data->data, data->len));
}

void peer_sccp(struct peer *peer, const char *fmt, ...)
{
	struct bytes wire;
	struct text text;

	TEXT_FORMAT(&text, fmt);
	wire = unitdata_build(text.s);
	peer_data(peer, &wire);
}

const struct bytes *peer_open_data(struct peer *peer)
{
	struct bytes head = bytes("0101 %s", peer->params), sccp;
	const struct bytes *got = &peer->got;
	const uint8_t *label = got->data + head.len + 4;
	size_t len;

	if (got->len < head.len + 4 + LABEL_SIZE || memcmp(got->data, head.data, head.len) ||
	    bytes_number(got, head.len, 2) != TAG_DATA)
		fail("expected DATA %s, but got %s", peer->params, hex(got->data, got->len));
	len = bytes_number(got, head.len + 2, 2);
	CHECK_EQ(got->len, head.len + (len + 3) / 4 * 4);
	for (size_t i = head.len + len; i < got->len; i++)
		CHECK_EQ(0, got->data[i]);

	peer->got_label = (struct peer_label){
		bytes_number(got, head.len + 4, 4), bytes_number(got, head.len + 8, 4),
		label[8], label[9], label[10], label[11],
	};
	CHECK_EQ(3, peer->got_label.si);
	CHECK_EQ(peer->label.ni, peer->got_label.ni);
	sccp = bytes_from(label + LABEL_SIZE, len - 4 - LABEL_SIZE);
	unitdata_split(&sccp, &peer->got_sccp);
	return &peer->got_sccp.parts[PART_DATA];
}

const struct bytes *peer_expect_sccp(struct peer *peer, const char *fmt, ...)
{
	struct text text;

	TEXT_FORMAT(&text, fmt);
	read_awaited(peer, text.s);
	peer_open_data(peer);
	check_unitdata(&peer->got_sccp, text.s);
	return &peer->got_sccp.parts[PART_DATA];
}

void peer_tcap(struct peer *peer, const char *fmt, ...)
{
	struct text text;

	TEXT_FORMAT(&text, fmt);
	peer_sccp(peer, "%s | %s | %s | %s", bytes("%s", text.s).len > 0xff ? "13000f" : "0900",
		  peer->called, peer->calling, text.s);
}

static bool more_segments_follow(const struct peer *peer)
{
	const struct bytes *options = &peer->got_sccp.parts[PART_OPTIONS];

	return options->len && options->data[0] == 0x10 && options->data[2] & 0xf;
}

static const struct bytes *read_tcap_awaited(struct peer *peer, const char *what)
{
	struct bytes *data = &peer->got_sccp.parts[PART_DATA];
	struct text whole;

	text_clear(&whole);
	do {
		read_awaited(peer, what);
		peer_open_data(peer);
		text_add_hex(&whole, data->data, data->len);
	} while (more_segments_follow(peer));
	*data = bytes("%s", whole.s);
	return data;
}

const struct bytes *peer_read_tcap(struct peer *peer)
{
	return read_tcap_awaited(peer, "a TCAP message");
}

/* Of an ANSI Conversation's two, the first is the sender's as well. */
uint32_t first_tid(const struct bytes *tcap)
{
	size_t at = tcap->data[1] & 0x80 ? 2 + (tcap->data[1] & 0x7f) : 2;
	size_t len = bytes_number(tcap, at + 1, 1);

	return bytes_number(tcap, at + 2, len < 4 ? len : 4);
}

uint32_t peer_expect_tcap(struct peer *peer, const char *fmt, ...)
{
	const struct bytes *tcap;
	struct text text;

	TEXT_FORMAT(&text, fmt);
	tcap = read_tcap_awaited(peer, text.s);
	check_bytes(tcap, "%s", text.s);
	return first_tid(tcap);
}
