// SPDX-License-Identifier: GPL-2.0
/* A stranger that claims a configured address, with SCTP packets of its own making. */

#include <arpa/inet.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/mman.h>

#include "kernel/test.h"

#define STRANGER	"7f000002"
#define CONFIGURED	"7f000003"
#define IP_HEADER	20
#define SCTP_HEADER	12
#define CHUNK_INIT_ACK	2
#define CHUNK_COOKIE_ACK 11
#define PARAM_COOKIE	7

static uint32_t crc32c(const uint8_t *data, size_t len)
{
	uint32_t crc = ~0U;

	while (len--) {
		crc ^= *data++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0x82f63b78 : 0);
	}
	return ~crc;
}

static void send_chunk(int raw, const char *from, uint32_t tag, const char *chunk)
{
	struct sockaddr_in node = { AF_INET, 0, { htonl(INADDR_LOOPBACK) } };
	struct bytes packet =
		bytes("4500 0000 0000 0000 4084 0000 %s 7f000001 %04x %04x %08x %s %s", from,
		      PEER_PORT(1), M3UA_PORT, tag, "00000000", chunk);
	uint32_t sum = htole32(crc32c(packet.data + IP_HEADER, packet.len - IP_HEADER));

	memcpy(packet.data + IP_HEADER + 8, &sum, sizeof(sum));
	CHECK_CALL(sendto(raw, packet.data, packet.len, 0, (void *)&node, sizeof(node)));
}

static struct bytes await_chunk(int raw, uint8_t type)
{
	struct bytes packet;

	do {
		await_ready(raw, POLLIN, "the node's answer");
		packet.len = CHECK_CALL(recv(raw, packet.data, sizeof(packet.data), 0));
	} while (packet.data[IP_HEADER + SCTP_HEADER] != type);
	return bytes_from(packet.data + IP_HEADER + SCTP_HEADER,
			  packet.len - IP_HEADER - SCTP_HEADER);
}

static void shake_hands(int raw, const char *from, uint32_t tag, const char *addresses)
{
	struct bytes ack;
	size_t at = 20;

	send_chunk(raw, from, 0, str("[0100 %08x 00010000 0011 0011 00000001 %s]", tag, addresses));
	ack = await_chunk(raw, CHUNK_INIT_ACK);
	while (bytes_number(&ack, at, 2) != PARAM_COOKIE)
		at += (bytes_number(&ack, at + 2, 2) + 3) & ~3;
	send_chunk(raw, from, bytes_number(&ack, 4, 4),
		   str("[0a00 %s]", hex(ack.data + at + 4, bytes_number(&ack, at + 2, 2) - 4)));
	await_chunk(raw, CHUNK_COOKIE_ACK);
}

static atomic_bool holding;

/* A new listener queues its worker on this CPU, which is then kept from running it. */
static void *listen_and_hold(void *unused)
{
	run_on_cpu(0);
	CHECK_CALL(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
	nl("link new l1 listen=1 remote-addr=127.0.0.3 " NO_TIMERS);
	for (holding = true; holding;)
		;
	return NULL;
}

/* False if the worker got to run all the same. */
static bool restart_before_accept(void)
{
	pthread_t holder;
	int raw, on = 1;
	bool unseen;

	netns_enter_new();
	add_network("");
	raw = (int)CHECK_CALL(socket(AF_INET, SOCK_RAW, IPPROTO_SCTP));
	CHECK_CALL(setsockopt(raw, IPPROTO_IP, IP_HDRINCL, &on, sizeof(on)));
	CHECK_EQ(0, pthread_create(&holder, NULL, listen_and_hold, NULL));
	WAIT_UNTIL(holding);
	shake_hands(raw, STRANGER, 1, "[0005 " STRANGER "] [0005 " CONFIGURED "]");
	shake_hands(raw, CONFIGURED, 2, "");
	unseen = !counter("m3ua_unknown_peer");
	holding = false;
	pthread_join(holder, NULL);
	return unseen;
}

/* The restart drops the address that was confirmed, before the listener has looked. */
NODE_TEST(a_restart_does_not_make_a_claimed_address_count)
{
	CHECK_CALL(mlockall(MCL_CURRENT));
	run_on_cpu(1);
	WAIT_UNTIL(restart_before_accept());
	WAIT_UNTIL(counter("m3ua_unknown_peer") + counter("associations"));
	CHECK_EQ(0, counter("associations"));
}
