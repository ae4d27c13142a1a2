// SPDX-License-Identifier: GPL-2.0
/* What is configured comes back in dumps and notifications. */

#include <sys/stat.h>
#include <unistd.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define UNSET	"4294967295"

NODE_TEST(defaults_are_those_of_the_header)
{
	add_network("");
	nl_check("%s", JOIN("network name=core variant=itu sccp-layout=itu pc-format=itu",
			    "point-code=2 service-pc=4294967295 indicator=2 tid-min=0",
			    "tid-max=4294967295 max-dialogues=4000000 socket-dialogues=2000000",
			    "max-invocations=256 max-reassemblies=1024 junk-rate=1000",
			    "guard-timer=600000 invoke-timer=30000 reject-timer=10000",
			    "reassembly-timer=10000 audit-timer=10000 congestion-timer=5000",
			    "sccp-message=udt hop-counter=15 relay=0 reply-to-opc=0",
			    "opaque-user-info=0 peer-check=off sockets=0 dialogues=0",
			    "reassemblies=0"));
	nl("link new out remote-addr=::1 disabled=1");
	nl_check("%s", JOIN("link network=core listen=0 role=asp !local-addr=* local-port=0",
			    "remote-addr=::1 remote-port=2905 asp-id=4294967295",
			    "peer-asp-id=4294967295 streams=17 sndbuf=2097152 rcvbuf=2097152",
			    "rto-initial=1000 rto-min=400 rto-max=2000 sack-delay=100",
			    "path-heartbeat=5000 path-retries=4 assoc-retries=10 heartbeat=30000",
			    "ack-timer=2000 reconnect-min=100 reconnect-max=5000 state=closed"));
	nl("link new in listen=1 remote-addr=::1");
	nl_check("link name=in role=sgp local-port=2905 remote-port=0 disabled=0 state=listening");
	nl("as new peer link=in");
	nl_check("%s", JOIN("as network=core mode=any context=4294967295 peer-context=4294967295",
			    "appearance=4294967295 register=0 recovery-timer=2000",
			    "recovery-queue=1024 state=down queued=0"));
	nl("route new pc=1 as=peer");
	nl_check("route network=core pc=1 wildcard=0 as=peer priority=0 concerned=0");
	nl("gtt new target=pc=1");
	nl_check("gtt prefix= tt=" UNSET " strip=0 target=pc=1,ssn=0,route-ssn=0,priority=0");
	nl("network new ansi point-code=1 variant=ansi");
	nl_check("network name=ansi sccp-layout=ansi pc-format=ansi");
}

static void check_kept(const char *object, const char *settings)
{
	nl("%s new %s", object, settings);
	nl_check("%s %s", object, settings);
}

NODE_TEST(every_setting_comes_back)
{
	check_kept("network", JOIN("name=N_1.a-b variant=ansi sccp-layout=itu pc-format=japan",
				   "point-code=3 point-code=65535 service-pc=4 indicator=3",
				   "tid-min=5 tid-max=600 max-dialogues=7 socket-dialogues=8",
				   "max-invocations=9 max-reassemblies=10 junk-rate=11",
				   "guard-timer=12 invoke-timer=13 reject-timer=14",
				   "reassembly-timer=15 audit-timer=16 congestion-timer=17",
				   "sccp-message=ludt hop-counter=1 relay=1 reply-to-opc=1",
				   "opaque-user-info=1 peer-check=strict"));
	check_kept("link", JOIN("name=l1 listen=1 role=ipsp-double local-addr=127.0.0.1",
				"local-addr=::1 local-port=3 remote-addr=127.0.0.2",
				"remote-addr=127.0.0.3 remote-port=4 asp-id=5 peer-asp-id=6",
				"streams=257 sndbuf=70000 rcvbuf=80000 rto-initial=90 rto-min=10",
				"rto-max=110 sack-delay=12 path-heartbeat=13 path-retries=14",
				"assoc-retries=15 heartbeat=16 ack-timer=17 reconnect-min=18",
				"reconnect-max=19"));
	check_kept("as", JOIN("name=a link=l1 mode=broadcast context=3 peer-context=4",
			      "appearance=5 recovery-timer=6 recovery-queue=7"));
	check_kept("route", "pc=256 wildcard=8 as=a priority=255");
	check_kept("route", "pc=256 wildcard=0 as=a concerned=1");
	check_kept("gtt", JOIN("prefix=0123456789abcdef0123456789abcdef tt=1 np=2 nai=3 strip=4",
			       "prepend=567 new-tt=8 new-np=9 new-nai=10",
			       "target=pc=1,ssn=2,route-ssn=1,priority=3",
			       "target=pc=4,ssn=0,route-ssn=0,priority=0"));
	check_kept("ssn", "number=255 uid=1000 gid=2000");
}

NODE_TEST(set_keeps_the_rest_and_replace_resets_it)
{
	struct peer *peer = start_node("relay=1 service-pc=9");

	nl("network set core hop-counter=3 service-pc=unset point-code=2 point-code=4");
	nl_check("network relay=1 hop-counter=3 point-code=4 service-pc=" UNSET);
	nl("network replace core point-code=2");
	nl_check("network relay=0 hop-counter=15 !point-code=4");

	nl("link set l1 reconnect-max=777");
	nl("link replace l1 listen=1 remote-addr=" LOCALHOST " remote-port=3001 " NO_TIMERS);
	nl("as set peer recovery-queue=5");
	nl("route replace pc=1 as=peer priority=4");
	peer_sync(peer);
	nl_check("link state=active reconnect-max=5000");
	nl_check("as link=l1 recovery-timer=0 recovery-queue=5");
	CHECK_EQ(1, nl_count("route priority=4"));

	nl("as set peer link=");
	nl_check("as !link=* state=down");
	nl("link set l1 streams=3");
	nl_await("link state=listening");
}

NODE_TEST(deleting_takes_along_what_depends_on_it)
{
	struct peer *peer = start_node("");

	add_neighbour(3, "");
	nl("gtt new target=pc=1");
	nl("ssn new number=6");
	nl("link del l1");
	peer_skip_to(peer, ASPDN_ACK);
	peer_expect_end(peer);
	nl_check("as name=peer !link=*");
	nl("as del peer");
	CHECK_EQ(1, nl_count("route"));
	nl("network del core");
	CHECK(!nl_count("link") && !nl_count("as") && !nl_count("route"));
	add_network("");
	CHECK(!nl_count("gtt") && !nl_count("ssn"));
}

NODE_TEST(changes_are_announced)
{
	int monitor = nl_monitor();
	struct peer *peer = start_node("");

	nl_await_notice(monitor, "network new name=core");
	nl_await_notice(monitor, "link new name=l1 state=listening");
	nl_await_notice(monitor, "as new name=peer state=active");
	nl_await_notice(monitor, "link new name=l1 state=active");
	peer_abort(peer);
	nl_await_notice(monitor, "link new name=l1 state=listening reason=association?lost*");
	nl("network set core relay=1");
	nl_await_notice(monitor, "network new relay=1");
	nl("link set l1 ack-timer=77");
	nl_await_notice(monitor, "link new ack-timer=77");
	nl("link del l1");
	nl_await_notice(monitor, "link del name=l1");
	nl("network del core");
	nl_await_notice(monitor, "as del name=peer");
	nl_await_notice(monitor, "network del name=core");

	netns_enter_new();
	add_network("");
	CHECK(!is_ready(monitor, POLLIN));
}

NODE_TEST(sockets_and_dialogues_are_listed)
{
	struct peer *peer = start_node("");
	int fd = app_server("pc=2,ssn=6");
	struct stat inode;
	uint32_t tid;

	tid = send_begin(fd, peer, 7, "; context " CONTEXT "; invoke -3 code=1 class=2 timeout="
			 AN_HOUR);
	peer_tcap(peer, "62{48{1200ff}" WIRE_RESULT "}");
	peer_sync(peer);
	CHECK_CALL(fstat(fd, &inode));
	nl_check("%s", JOIN("socket network=core id=1 uid=0 addr=pc=2,ssn=6 listening=1",
			    "congested=0 dialogues=2 !queued=0 rcvbuf=8388608"));
	nl_check("socket inode=%lu", (unsigned long)inode.st_ino);
	nl_check("%s", JOIN("dialogue socket=1 handle=7 state=init-sent !peer-tid=*",
			    "local-addr=pc=2,ssn=6 peer-addr=pc=1,ssn=8",
			    "context-oid=04000001001403",
			    "invocation=id=-3,class=2,state=sent,remaining=3[0-6][0-9]????"));
	nl_check("dialogue handle=7 local-tid=%u", tid);
	nl_check("%s", JOIN("dialogue handle=2 state=init-received !local-tid=* peer-tid=1200ff",
			    "rejects=1 peer-addr=opc=1,ssn=8"));
	nl_check("network sockets=1 dialogues=2");

	CHECK_ERRNO(ENOENT, nl_try("dialogue del socket=1 handle=4"));
	nl("dialogue del socket=1 handle=2");
	peer_expect_tcap(peer, "67{49{1200ff} 4a{04}}");
	expect(fd, "begin 2*");
	expect(fd, "p-abort 2 reason=operator final local");
	close(fd);
	CHECK(!nl_count("socket") && !nl_count("dialogue"));
}

static void check_each_once(const char *object, const char *keyword, int first, int step, int count)
{
	const char *dump = nl("%s get", object);

	CHECK_EQ(count, nl_reply.lines);
	for (int i = 0; i < count; i++)
		CHECK(strstr(dump, str(" %s=%d ", keyword, first + i * step)));
}

NODE_TEST(long_dumps_have_everything_once)
{
	int client;

	add_network("");
	nl("as new peer");
	for (int i = 0; i < 600; i++) {
		nl("gtt new prefix=%d target=pc=1", 1000 + i);
		nl("route new pc=%d as=peer", 1000 + i);
	}
	check_each_once("gtt", "prefix", 1000, 1, 600);
	check_each_once("route", "pc", 1000, 1, 600);

	client = app_client("ssn=8");
	for (int i = 0; i < 600; i++)
		request(client, "begin to=pc=2,ssn=99");
	check_each_once("dialogue", "handle", 1, 2, 600);
}

NODE_TEST(traffic_is_counted_for_network_and_link)
{
	static const char * const once[] = {
		"tc_tx_begin", "tc_rx_continue", "tc_rx_begin", "tc_tx_continue", "tc_tx_end",
		"tc_rx_abort", "tc_rx_p_abort", "associations",
	};
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	peer_tcap(peer, "67{49{%08x} 4a{04}}", open_outgoing(fd, peer, 1).tid);
	expect(fd, "p-abort 1 *");
	request(fd, "end 2");
	for (size_t i = 0; i < ARRAY_SIZE(once); i++)
		await_counter(once[i], 1);
	nl_check("%s", JOIN("stats network=core !link=* counter=name=sccp_rx,value=3",
			    "counter=name=sccp_tx,value=3"));
	nl_check("%s", JOIN("stats network=core link=l1 counter=name=rx_data,value=3",
			    "counter=name=tx_data,value=3"));
}
