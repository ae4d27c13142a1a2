/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The node under test. Unless a test says otherwise:
 *
 *	application	  module			scripted peer
 *	SSN 6 ----------- network core		  l1	point code 1, SSN 8
 *			  point code 2, as "peer" -----	127.0.0.1:3001
 *
 * Link lN's peer has port 3000 + N. No timer of a link fires by itself.
 */
#ifndef SELFTESTS_KERNEL_NODE_H
#define SELFTESTS_KERNEL_NODE_H

#include "lib/app.h"
#include "lib/genl.h"
#include "lib/peer.h"
#include "lib/text.h"
#include "lib/wait.h"

#define LOCALHOST	"127.0.0.1"
#define M3UA_PORT	2905
#define PEER_PORT(n)	(3000 + (n))
#define AN_HOUR		"3600000"
#define NO_TIMERS	"heartbeat=0 ack-timer=60000"
#define TO_PEER		"to=pc=1,ssn=8"

/* One ITU invoke, as a request, as an event and on the wire; and its empty result. */
#define INVOKE		"invoke 1 code=45"
#define WIRE_INVOKE	"6c{a1{020101 02012d}}"
#define WIRE_RESULT	"6c{a2{020101}}"
#define WIRE_UNI	"61{" WIRE_INVOKE "}"
#define ANY_TID		"{........}"

#define CONTEXT		"0.4.0.0.1.0.20.3"
#define WIRE_CONTEXT	"a1{06{04000001001403}}"
#define WIRE_PORTION(apdu) "6b{28{06{00118605010101} a0{" apdu "}}}"
#define WIRE_AARQ	WIRE_PORTION("60{80020780" WIRE_CONTEXT "}")
#define WIRE_AARE	WIRE_PORTION("61{80020780" WIRE_CONTEXT "a2{020100} a3{a1{020100}}}")
#define EXTERNAL	"280606012a8101aa"

/* Network "core" with point code 2. */
void add_network(const char *settings);
/* Link lN listens, and its peer at point code 1 connects. */
struct peer *add_listening_link(int n, const char *settings);
/* Link lN connects. Returns the socket that it connects to. */
int add_connecting_link(int n, const char *settings);
struct peer *accept_peer(int listener);
/* Server "peer" with link l1, and the route to point code 1. */
void add_server_and_route(void);
/* An active ASP behind link lN, server asN and a route to point code N. */
struct peer *add_neighbour(int n, const char *route_settings);
/* An active gateway behind link lN, with server asN and this route. */
struct peer *add_gateway(int n, const char *link_settings, const char *route);

/* The drawing above. The peer is the ASP, or else a gateway that we are an ASP to. */
struct peer *start_node(const char *network_settings);
struct peer *start_node_at_gateway(const char *network_settings);
struct peer *start_node_with_small_link(void);

/* An ITU dialogue that both ends have spoken in. The peer's ID is always 0a. */
struct dialogue {
	unsigned long long handle;
	uint32_t tid;
};

/* We send Begin with these records; the peer only takes it. */
uint32_t send_begin(int fd, struct peer *peer, unsigned long long handle, const char *records);
struct dialogue open_outgoing(int fd, struct peer *peer, unsigned long long handle);
/* The peer sends Begin; we only take it. */
unsigned long long receive_begin(int fd, struct peer *peer);
struct dialogue open_incoming(int fd, struct peer *peer);
unsigned int open_dialogues(int fd);

/* Sends Unidirectionals to a peer that is made deaf, until EAGAIN lasts. Returns how many. */
unsigned int fill_link(int fd, struct peer *peer);
/* The peer hears again, and must get all that fill_link() sent, in order. */
void empty_link(struct peer *peer, unsigned int count);

void write_file(const char *path, const char *text);

#endif
