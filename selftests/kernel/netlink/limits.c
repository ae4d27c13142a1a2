// SPDX-License-Identifier: GPL-2.0
/* How many of each object there may be. */

#include <sys/resource.h>

#include "kernel/test.h"
#include "lib/genl_text.h"

#define BATCH	500

/* The request is @start, a number and @rest. */
static void check_limit(int limit, const char *start, const char *rest)
{
	for (int i = 0; i < limit; i++)
		nl("%s%d %s", start, i, rest);
	CHECK_ERRNO(ENOSPC, nl_try("%s%d %s", start, limit, rest));
	CHECK(strstr(nl_reply.sentence, str("%d", limit)));
}

NODE_TEST(networks)
{
	check_limit(TCAP_NETWORKS_MAX, "network new n", "point-code=1");
	CHECK_EQ(TCAP_NETWORKS_MAX, nl_count("stats"));
}

NODE_TEST(links)
{
	struct text line = {};

	add_network("");
	check_limit(TCAP_LINKS_MAX, "link new l", "disabled=1 remote-addr=" LOCALHOST);
	CHECK_EQ(TCAP_LINKS_MAX, nl_count("link"));
	for (int i = 0; i < TCAP_AS_LINKS_MAX; i++)
		text_add(&line, " link=l%d", i);
	nl("as new peer %s", line.s);
	CHECK_ERRNO(E2BIG, nl_try("as set peer %s link=l99", line.s));
}

NODE_TEST(servers_and_routes)
{
	add_network("");
	check_limit(TCAP_SERVERS_MAX, "as new a", "");
	check_limit(TCAP_DEST_ROUTES_MAX, "route new as=a", "pc=1");
	for (int i = 0; i < TCAP_DEST_ROUTES_MAX; i++)
		nl("route del as=a%d pc=1", i);
	check_limit(TCAP_ROUTES_MAX, "route new pc=", "as=a0");
}

static struct nl_message pattern;

static void keep_pattern(struct nl_message *request)
{
	pattern = *request;
}

/* Copies of a request that ends in seven digits, counted up. A refusal ends the transaction. */
static void add_prefixes(unsigned int count)
{
	int fd = (int)CHECK_CALL(socket(AF_NETLINK, SOCK_RAW, NETLINK_GENERIC));
	size_t size = pattern.header.nlmsg_len, len = 0;
	char *last = (char *)&pattern + size - 2, *digit;
	static char batch[BATCH * 64];

	CHECK(size <= sizeof(batch) / BATCH);
	pattern.header.nlmsg_flags &= ~NLM_F_ACK;
	while (count--) {
		for (digit = last; ++*digit > '9'; digit--)
			*digit = '0';
		memcpy(batch + len, &pattern, size);
		len += size;
		if (!(count % BATCH)) {
			CHECK_CALL(send(fd, batch, len, 0));
			len = 0;
		}
	}
	close(fd);
}

NODE_TEST(prefixes)
{
	add_network("");
	nl("screen begin transaction=1");
	nl_alter_requests(keep_pattern);
	nl("prefix new transaction=1 set=s digits=1000000");
	nl_alter_requests(NULL);
	add_prefixes(TCAP_PREFIXES_MAX - 1);
	nl("screen commit transaction=1");
	CHECK_ERRNO(ENOSPC, nl_try("prefix new digits=2 set=s"));
	CHECK(strstr(nl_reply.sentence, str("%d", TCAP_PREFIXES_MAX)));
	nl("prefix del digits=1999999 set=s");
	nl("prefix new digits=2 set=s");
}

NODE_TEST(sockets)
{
	struct rlimit files = { 2L * TCAP_SOCKETS_MAX, 2L * TCAP_SOCKETS_MAX };

	CHECK_CALL(setrlimit(RLIMIT_NOFILE, &files));
	add_network("");
	for (int i = 0; i < TCAP_SOCKETS_MAX; i++)
		app_client("ssn=6");
	CHECK_ERRNO(ENOSPC, try_bind(app_socket(), "ssn=6"));
	CHECK_EQ(TCAP_SOCKETS_MAX, nl_count("socket"));
}
