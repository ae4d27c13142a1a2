// SPDX-License-Identifier: GPL-2.0
/* An application that falls behind, floods, and whose memory it all is. */

#include <sys/stat.h>
#include <unistd.h>

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define BURST	50
#define CGROUPS	"/sys/fs/cgroup"

/* Returns how many drew an answer. Each burst ends with a heartbeat. */
static unsigned int flood(struct peer *peer, unsigned int count, const char *sccp, bool numbered)
{
	struct bytes wire = unitdata_build(sccp);
	unsigned int answers = 0;

	for (unsigned int i = 1; i <= count; i++) {
		if (numbered)
			memcpy(wire.data + wire.len - 3, &(uint16_t){ i }, 2);
		peer_data(peer, &wire);
		if (i % BURST && i != count)
			continue;
		peer_m3ua(peer, BEAT);
		while (!bytes_match(peer_read(peer), BEAT_ACK))
			answers += bytes_match(peer_open_data(peer), "67{49{0b} 4a{04}}");
	}
	return answers;
}

static unsigned int flood_begins(struct peer *peer, unsigned int count)
{
	return flood(peer, count, "0900 | 4206 | 4208 | 62{48{0b}" WIRE_INVOKE "}", false);
}

static void check_other_subsystem(struct peer *peer)
{
	int fd = app_server("ssn=7");

	peer->called = "4207";
	open_incoming(fd, peer);
	peer->called = "4206";
}

NODE_TEST(new_dialogues_are_refused_first_and_the_rest_finish)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue dialogue = open_incoming(fd, peer);
	unsigned int taken = 0;

	set_option(fd, SOL_SOCKET, SO_RCVBUF, 8192);
	set_option(fd, SOL_TCAP, TCAP_EVENTS, TCAP_EVENT_CONGESTION);
	for (;; taken++) {
		CHECK(taken < 100);
		peer_tcap(peer, "62{48{0b}}");
		peer_m3ua(peer, BEAT);
		if (!bytes_match(peer_read(peer), BEAT_ACK))
			break;
	}
	check_bytes(peer_open_data(peer), "67{49{0b} 4a{04}}");
	peer_expect_sccp(peer, "0900 | 43 0100 01 | 43 0200 01 | 06 06 0200 00 01");
	peer_expect_m3ua(peer, BEAT_ACK);
	CHECK_EQ(1, counter("drop_tc_receive_buffer"));
	CHECK(nl_number("queued", "socket congested=1") > 8192);

	request(fd, "continue 2; " INVOKE);
	peer_read_tcap(peer);
	peer_tcap(peer, "64{49{%08x}" WIRE_RESULT "}", dialogue.tid);
	peer_sync(peer);
	while (taken--)
		expect(fd, "begin *");
	expect(fd, "status local; congestion pc=2 ssn=6 level=1");
	expect(fd, "end 2 final; result 1");
	expect(fd, "status local; congestion pc=2 ssn=6");
	receive_begin(fd, peer);
}

NODE_TEST(a_full_buffer_aborts_the_dialogue_that_overfills_it)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");
	struct dialogue talkative = open_incoming(fd, peer), quiet = open_incoming(fd, peer);

	set_option(fd, SOL_SOCKET, SO_RCVBUF, 8192);
	do {
		peer_tcap(peer, "65{48{0a} 49{%08x}}", talkative.tid);
		peer_m3ua(peer, BEAT);
	} while (bytes_match(peer_read(peer), BEAT_ACK));
	check_bytes(peer_open_data(peer), "67{49{0a} 4a{04}}");
	peer_expect_m3ua(peer, BEAT_ACK);
	CHECK(nl_number("queued", "socket") <= 16384 + 1024);
	CHECK_ERRNO(ENOBUFS, try_request(fd, "begin " TO_PEER));
	CHECK_ERRNO(ENOBUFS, try_request(fd, "continue %llu; " INVOKE, quiet.handle));
	request(fd, "continue %llu; result 1", quiet.handle);
	peer_read_tcap(peer);

	do {
		CHECK_EQ(talkative.handle, next_event(fd));
	} while (last_event.msg.type == TCAP_CONTINUE);
	check_string("p-abort 2 reason=cause cause=4 final local", event_text(&last_event));
	peer_tcap(peer, "64{49{%08x}}", quiet.tid);
	expect(fd, "end 4 final");
}

NODE_TEST(a_flood_at_a_stopped_application_is_bounded)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), status;
	unsigned int refused;
	pid_t child;

	set_option(fd, SOL_SOCKET, SO_RCVBUF, 65536);
	/* It stops inside recvmsg(), while the link counts on it to read. */
	receive_begin(fd, peer);
	child = start_child();
	if (!child)
		_exit(try_receive(fd, 0) < 0);
	await_asleep(child);
	kill(child, SIGSTOP);
	CHECK_CALL(waitpid(child, &status, WUNTRACED));

	refused = flood_begins(peer, 1000);
	CHECK_EQ(refused, counter("drop_tc_receive_buffer"));
	CHECK_EQ(1001 - refused, open_dialogues(fd));
	CHECK(nl_number("queued", "socket") <= 65536 + 1024);
	check_other_subsystem(peer);
	kill_child(child);
}

NODE_TEST(a_flood_of_first_segments_is_bounded)
{
	struct peer *peer = start_node("reassembly-timer=" AN_HOUR);
	int fd = app_server("ssn=6");

	flood(peer, 1500, "11010f | 4206 | 4208 | 00*200 | 10(8f 000000) 00", true);
	nl_check("network reassemblies=1024");
	CHECK_EQ(1500 - 1024, counter("drop_sccp_reassembly_limit"));
	check_other_subsystem(peer);
	peer_sccp(peer, "11010f | 4206 | 4208 | 6205 48 | 10(81 ffffff) 00");
	peer_sccp(peer, "11010f | 4206 | 4208 | 03 1200ff | 10(00 ffffff) 00");
	expect(fd, "begin 2");
}

NODE_TEST(close_does_not_wait_for_ever_on_a_peer_that_reads_nothing)
{
	struct peer *peer = start_node_with_small_link();
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	fill_link(fd, peer);
	close(fd);
	nl_check("network sockets=0 dialogues=0");
}

static long long cgroup_usage(const char *group)
{
	FILE *file = fopen(str("%s/memory.current", group), "r");
	char line[32];

	CHECK(file && fgets(line, sizeof(line), file) && !fclose(file));
	return strtoll(line, NULL, 10);
}

NODE_TEST(memory_is_charged_to_the_cgroup_that_bound_the_socket)
{
	char *group = strdup(str(CGROUPS "/tcap-test-%d", getpid()));
	struct peer *peer = start_node("");
	unsigned int refused, sent = 2000;
	int fd = app_socket();
	long long before, full;
	pid_t child;

	write_file(CGROUPS "/cgroup.subtree_control", "+memory");
	CHECK_CALL(mkdir(group, 0755));
	child = start_child();
	if (!child) {
		write_file(str("%s/cgroup.procs", group), "0");
		_exit(try_bind(fd, "ssn=6") || listen(fd, 0));
	}
	await_child(child);

	/* A cgroup charges ahead in batches of 256 KiB for each CPU. */
	before = cgroup_usage(group);
	CHECK_EQ(0, flood_begins(peer, sent));
	full = cgroup_usage(group);
	CHECK(full > before + sent * 256);

	write_file(str("%s/memory.max", group), str("%lld", full));
	for (refused = 0; !refused; sent += BURST)
		refused = flood_begins(peer, BURST);
	CHECK(cgroup_usage(group) <= full);
	CHECK_EQ(refused, counter("drop_no_memory"));
	check_other_subsystem(peer);

	/* The end of a dialogue needs no memory. */
	nl("dialogue del socket=1 handle=2");
	peer_read_tcap(peer);
	for (; sent > refused; sent--)
		expect(fd, "begin *");
	expect(fd, "p-abort 2 reason=operator final local");
	nl("route del pc=1 as=peer");
	close(fd);
	WAIT_UNTIL(cgroup_usage(group) < full / 2);
	CHECK_CALL(rmdir(group));
}
