/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A scripted peer on a raw SCTP socket. It does nothing by itself: a test says
 * what it sends and what must arrive next, in the notation of "bytes.h".
 */
#ifndef SELFTESTS_PEER_H
#define SELFTESTS_PEER_H

#include "unitdata.h"

struct peer_label {
	uint32_t opc;
	uint32_t dpc;
	uint8_t si;
	uint8_t ni;
	uint8_t priority;
	uint8_t sls;
};

/**
 * struct peer - one association; a test may change any field between messages
 * @fd: its socket
 * @out_streams: asked for when it connects or listens
 * @in_streams: allowed likewise
 * @label: of the DATA that it sends
 * @params: what stands before Protocol Data, both ways
 * @called: the SCCP address that peer_tcap() sends to
 * @calling: the one that it sends from
 * @more: SCTP holds its messages back, until one is sent without this
 * @got: the last M3UA message, from its class on and without its length
 * @got_stream: where that came
 * @got_label: of the last DATA
 * @got_sccp: the parts of the last SCCP message
 */
struct peer {
	int fd;
	uint16_t out_streams;
	uint16_t in_streams;
	struct peer_label label;
	const char *params;
	const char *called;
	const char *calling;
	bool more;
	struct bytes got;
	uint16_t got_stream;
	struct peer_label got_label;
	struct unitdata got_sccp;
};

/* SSN 8 at point code @pc, talking to SSN 6 at point code 2 of a national network. */
struct peer *peer_new(uint32_t pc);
/* A bound socket with the peer's streams. Addresses are IPv4 or IPv6 text. */
int peer_socket(const struct peer *peer, const char *addr, uint16_t port);
void peer_connect(struct peer *peer, const char *from, uint16_t from_port, const char *to,
		  uint16_t to_port);
/* Returns the listening socket. */
int peer_listen(const struct peer *peer, const char *addr, uint16_t port);
void peer_accept(struct peer *peer, int listener);
void peer_abort(struct peer *peer);
/* A deaf peer's SCTP drops every packet. */
void peer_set_deaf(struct peer *peer, bool deaf);
/* The other end must end the association without sending anything more. */
void peer_expect_end(struct peer *peer);

void peer_write(struct peer *peer, uint16_t stream, const void *data, size_t len);
/* M3UA is written as class, type and parameters: "0401 [0006 00000007]". */
void peer_m3ua(struct peer *peer, const char *fmt, ...) PRINTF(2, 3);
const struct bytes *peer_read(struct peer *peer);
void peer_expect_m3ua(struct peer *peer, const char *fmt, ...) PRINTF(2, 3);
/* Passes over messages of other types until the one wanted. */
void peer_skip_to(struct peer *peer, const char *fmt, ...) PRINTF(2, 3);
/* A Heartbeat and its Ack: all that was sent has been handled, and drew no more. */
void peer_sync(struct peer *peer);

/* As an ASP: ASP Up and ASP Active with @params, and their Acks and Notifies. */
void peer_activate(struct peer *peer, const char *params);
/* As a gateway: acknowledges ASP Up, then ASP Active. */
void peer_acknowledge(struct peer *peer);

void peer_data(struct peer *peer, const struct bytes *data);
/* SCCP is written as in "unitdata.h". */
void peer_sccp(struct peer *peer, const char *fmt, ...) PRINTF(2, 3);
/* Reads the DATA in @peer->got, and returns what SCCP carries. */
const struct bytes *peer_open_data(struct peer *peer);
const struct bytes *peer_expect_sccp(struct peer *peer, const char *fmt, ...) PRINTF(2, 3);

/* In a UDT, or a LUDT if it is too long for that. */
void peer_tcap(struct peer *peer, const char *fmt, ...) PRINTF(2, 3);
/* Puts segments together. */
const struct bytes *peer_read_tcap(struct peer *peer);
/* Returns the first transaction ID in the message. */
uint32_t peer_expect_tcap(struct peer *peer, const char *fmt, ...) PRINTF(2, 3);
uint32_t first_tid(const struct bytes *tcap);

#endif
