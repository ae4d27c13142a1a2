// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <unistd.h>

#include "node.h"

/* A parameter that numbers the message and nearly fills a UDT. */
#define FILLER	"04{%08x 00*200}"

void add_network(const char *settings)
{
	nl("network new core point-code=2 %s", settings);
}

struct peer *add_listening_link(int n, const char *settings)
{
	struct peer *peer = peer_new(1);

	nl("link new l%d listen=1 remote-addr=" LOCALHOST " remote-port=%d " NO_TIMERS " %s", n,
	   PEER_PORT(n), settings);
	peer_connect(peer, LOCALHOST, PEER_PORT(n), LOCALHOST, M3UA_PORT);
	return peer;
}

int add_connecting_link(int n, const char *settings)
{
	int listener = peer_listen(peer_new(1), LOCALHOST, PEER_PORT(n));

	nl("link new l%d remote-addr=" LOCALHOST " remote-port=%d " NO_TIMERS " %s", n,
	   PEER_PORT(n), settings);
	return listener;
}

struct peer *accept_peer(int listener)
{
	struct peer *peer = peer_new(1);

	peer_accept(peer, listener);
	return peer;
}

struct peer *add_neighbour(int n, const char *route_settings)
{
	struct peer *peer = add_listening_link(n, "");

	nl("as new as%d link=l%d recovery-timer=0", n, n);
	nl("route new pc=%d as=as%d %s", n, n, route_settings);
	peer->label.opc = n;
	peer_activate(peer, "");
	return peer;
}

struct peer *add_gateway(int n, const char *link_settings, const char *route)
{
	struct peer *peer = accept_peer(add_connecting_link(n, link_settings));

	nl("as new as%d link=l%d recovery-timer=0", n, n);
	nl("route new as=as%d %s", n, route);
	peer_acknowledge(peer);
	return peer;
}

void add_server_and_route(void)
{
	nl("as new peer link=l1 recovery-timer=0");
	nl("route new pc=1 as=peer");
}

static struct peer *start_listening(const char *network_settings, const char *link_settings)
{
	struct peer *peer;

	add_network(network_settings);
	peer = add_listening_link(1, link_settings);
	add_server_and_route();
	peer_activate(peer, "");
	return peer;
}

struct peer *start_node(const char *network_settings)
{
	return start_listening(network_settings, "");
}

struct peer *start_node_with_small_link(void)
{
	return start_listening("", JOIN("sndbuf=65536 rto-initial=100 rto-min=100 rto-max=200",
					"path-retries=65535 assoc-retries=65535"));
}

struct peer *start_node_at_gateway(const char *network_settings)
{
	struct peer *peer;

	add_network(network_settings);
	peer = accept_peer(add_connecting_link(1, ""));
	add_server_and_route();
	peer_acknowledge(peer);
	return peer;
}

uint32_t send_begin(int fd, struct peer *peer, unsigned long long handle, const char *records)
{
	const struct bytes *tcap;

	request(fd, "begin %llu " TO_PEER " %s", handle, records);
	tcap = peer_read_tcap(peer);
	CHECK_EQ(0x62, tcap->data[0]);
	return first_tid(tcap);
}

struct dialogue open_outgoing(int fd, struct peer *peer, unsigned long long handle)
{
	uint32_t tid = send_begin(fd, peer, handle, "");

	peer_tcap(peer, "65{48{0a} 49{%08x}}", tid);
	expect(fd, "continue %llu", handle);
	return (struct dialogue){ handle, tid };
}

unsigned long long receive_begin(int fd, struct peer *peer)
{
	peer_tcap(peer, "62{48{0a}}");
	return expect(fd, "begin *");
}

struct dialogue open_incoming(int fd, struct peer *peer)
{
	unsigned long long handle = receive_begin(fd, peer);

	request(fd, "continue %llu", handle);
	return (struct dialogue){ handle, peer_expect_tcap(peer, "65{48" ANY_TID "49{0a}}") };
}

unsigned int open_dialogues(int fd)
{
	return get_option(fd, SOL_TCAP, TCAP_DIALOGUES);
}

/* A late SACK for an earlier message may still make room. */
static bool stays_full(int fd)
{
	struct pollfd room = { fd, POLLOUT };

	return !CHECK_CALL(poll(&room, 1, 300));
}

unsigned int fill_link(int fd, struct peer *peer)
{
	unsigned int count = 0;

	peer_set_deaf(peer, true);
	do {
		while (try_request(fd, "uni " TO_PEER " sequence; " INVOKE " data=04{%08x_00*200}",
				   count) >= 0)
			count++;
		CHECK_EQ(EAGAIN, errno);
	} while (!stays_full(fd));
	return count;
}

void empty_link(struct peer *peer, unsigned int count)
{
	peer_set_deaf(peer, false);
	for (unsigned int i = 0; i < count; i++)
		peer_expect_tcap(peer, "61{6c{a1{020101 02012d" FILLER "}}}", i);
}

void write_file(const char *path, const char *text)
{
	int fd = (int)check_call(open(path, O_WRONLY), path);

	check_call(write(fd, text, strlen(text)), path);
	close(fd);
}
