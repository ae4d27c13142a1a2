// SPDX-License-Identifier: GPL-2.0
/* libtcap's sockets, map_call() and control.h, between two subsystems of one node. */
#include <sched.h>

#include <tcap/map.h>

#include "lib/harness.h"
#include "lib/text.h"
#include "lib/wait.h"

#include "tcapctl/objects/control.h"

static const struct tcap_addr server_addr = { .pc = 1, .flags = TCAP_ADDR_PC, .ssn = 6 };
static struct tcap_buf bufs[TCAP_BATCH_MAX + 2];
static int client, server;

static void set_up(void)
{
	CHECK_CALL(unshare(CLONE_NEWNET));
	CHECK_EQ(0, control_run(NULL, "network add core point-code 1"));
	server = tcap_server(NULL, &server_addr, 0);
	client = tcap_client("core", &(struct tcap_addr){ .ssn = 8 }, 0);
	CHECK(server >= 0 && client >= 0);
}

static struct tcap_buf *begin(struct tcap_buf *buf, int code)
{
	tcap_start(buf, TCAP_BEGIN, 0);
	tcap_set_peer(buf, &server_addr);
	tcap_put_component(buf, TCAP_INVOKE, 1, TCAP_INTEGER(code), NULL, 0);
	return buf;
}

TEST(a_batch_stops_at_its_limit_and_keeps_its_order)
{
	int i, got, count = 0;

	set_up();
	for (i = 0; i < (int)ARRAY_SIZE(bufs); i++)
		begin(&bufs[i], i);
	CHECK_EQ(TCAP_BATCH_MAX, tcap_send_batch(client, bufs, ARRAY_SIZE(bufs), 0));
	while (count < TCAP_BATCH_MAX) {
		got = tcap_recv_batch(server, bufs, ARRAY_SIZE(bufs), 0);
		CHECK(got > 0);
		for (i = 0; i < got; i++) {
			CHECK_EQ(count++,
				 tcap_component(tcap_find(&bufs[i], TCAP_INVOKE))->code.value);
			CHECK_EQ(8, bufs[i].peer.stcap_addr.ssn);
		}
	}
	CHECK_EQ(TCAP_BATCH_MAX, control_counter("tc_rx_begin"));
}

/* A short count says that the next request failed, or that no event is left. */
TEST(a_batch_that_fills_several_packs_is_moved_whole)
{
	uint8_t parameter[1004] = { 0x04, 0x82, 1000 >> 8, 1000 & 0xff };
	const struct tcap_rec *second;
	const uint8_t *got;
	size_t len;

	set_up();
	for (int i = 0; i < TCAP_BATCH_MAX; i++) {
		parameter[sizeof(parameter) - 1] = i;
		tcap_put_component(begin(&bufs[i], i), TCAP_INVOKE, 2, TCAP_INTEGER(1), parameter,
				   sizeof(parameter));
	}
	CHECK_EQ(TCAP_BATCH_MAX, tcap_send_batch(client, bufs, TCAP_BATCH_MAX, 0));
	WAIT_UNTIL(control_counter("tc_rx_invoke") == 2L * TCAP_BATCH_MAX);
	CHECK_EQ(TCAP_BATCH_MAX, tcap_recv_batch(server, bufs, TCAP_BATCH_MAX, 0));
	for (int i = 0; i < TCAP_BATCH_MAX; i++) {
		second = tcap_next(&bufs[i], tcap_find(&bufs[i], TCAP_INVOKE));
		got = tcap_parameter(tcap_component(second), &len);
		CHECK_EQ(sizeof(parameter), len);
		CHECK_EQ(i, got[len - 1]);
	}
}

TEST(a_batch_reports_the_request_that_failed)
{
	set_up();
	begin(&bufs[0], 0);
	begin(&bufs[1], 1)->peer.stcap_addr.pc = 99;
	begin(&bufs[2], 2);
	CHECK_EQ(1, tcap_send_batch(client, bufs, 3, 0));
	CHECK_EQ(-ENETUNREACH, tcap_send_batch(client, bufs + 1, 2, 0));
	CHECK_EQ(1, control_counter("tc_tx_begin"));
}

TEST(handles_catch_up_with_another_process)
{
	int i, status;
	pid_t child;

	set_up();
	child = CHECK_CALL(fork());
	if (!child) {
		for (i = 0; i < 5; i++)
			CHECK_EQ(0, tcap_send(client, begin(bufs, i), 0));
		_exit(0);
	}
	CHECK_CALL(waitpid(child, &status, 0));
	CHECK_EQ(0, status);
	CHECK_EQ(0, tcap_send(client, begin(bufs, 5), 0));
	CHECK_EQ(11, bufs->msg.dialogue);
}

TEST(opening_says_what_is_wrong)
{
	__u32 variant = 9;

	set_up();
	CHECK_EQ(-ENODEV, tcap_client("other", &server_addr, 0));
	CHECK_EQ(-ENODEV, tcap_client("a-name-that-is-too-long", &server_addr, 0));
	CHECK_EQ(-EADDRINUSE, tcap_server(NULL, &server_addr, 0));
	CHECK_EQ(-EAGAIN, tcap_recv(server, bufs, MSG_DONTWAIT));
	CHECK_EQ(0, tcap_get_option(client, TCAP_VARIANT, &variant));
	CHECK_EQ(TCAP_VARIANT_ITU, variant);
	CHECK_EQ(-ENOENT, control_counter("no_such_counter"));
}

TEST(the_sender_can_be_left_out)
{
	set_up();
	for (int i = 0; i < 5; i++)
		CHECK_EQ(0, tcap_send(client, begin(bufs, i), 0));
	WAIT_UNTIL(control_counter("tc_rx_invoke") == 5);
	CHECK_EQ(0, tcap_recv(server, bufs, 0));
	CHECK_EQ(8, bufs->peer.stcap_addr.ssn);
	CHECK_EQ(0, tcap_recv(server, bufs, TCAP_NO_PEER));
	CHECK_EQ(AF_UNSPEC, bufs->peer.stcap_family);
	bufs->peer.stcap_family = AF_TCAP;
	CHECK_EQ(1, tcap_recv_batch(server, bufs, 1, TCAP_NO_PEER));
	CHECK_EQ(AF_UNSPEC, bufs->peer.stcap_family);
	CHECK_EQ(TCAP_BEGIN, bufs->msg.type);
	bufs[1].peer.stcap_family = AF_TCAP;
	CHECK_EQ(2, tcap_recv_batch(server, bufs, 3, TCAP_NO_PEER));
	CHECK_EQ(AF_UNSPEC, bufs[1].peer.stcap_family);
}

/* Two segments in one Continue, and an End with the rest and then no parameter. */
static void answer_in_segments(void)
{
	const struct map_context *context = map_context("infoRetrievalContext");
	static struct map_value result;
	struct tcap_component *comp;

	CHECK_EQ(0, tcap_recv(server, bufs, 0));
	tcap_start_answer(&bufs[1], TCAP_CONTINUE, bufs);
	tcap_start(&bufs[2], TCAP_END, bufs->msg.dialogue);
	for (int i = 0; i < 3; i++) {
		map_start(&result, TCAP_RESULT, "sendAuthenticationInfo");
		map_set(&result, "authenticationSetList.tripletList.0.rand", str("%032d", i));
		map_set(&result, "authenticationSetList.tripletList.0.sres", str("%08d", i));
		map_set(&result, "authenticationSetList.tripletList.0.kc", str("%016d", i));
		comp = (struct tcap_component *)(bufs[1 + i / 2].bytes + bufs[1 + i / 2].len);
		CHECK_EQ(0, map_put(&bufs[1 + i / 2], context, 1, &result));
		comp->flags |= TCAP_C_NOT_LAST;
	}
	tcap_put_component(&bufs[2], TCAP_RESULT, 1, NULL, NULL, 0);
	CHECK_EQ(2, tcap_send_batch(server, bufs + 1, 2, 0));
}

TEST(a_call_joins_the_segments_of_its_result)
{
	static struct map_value query, answer;
	static struct map_dialogue dialogue;

	set_up();
	if (!CHECK_CALL(fork())) {
		answer_in_segments();
		_exit(0);
	}
	dialogue = (struct map_dialogue){ client, server_addr };
	map_start(&query, TCAP_INVOKE, "sendAuthenticationInfo");
	map_set(&query, "imsi", "001010000000123");
	map_set(&query, "numberOfRequestedVectors", "3");
	if (map_call(&dialogue, &query, &answer))
		fail("%s", map_explain(&answer));
	CHECK(map_is(&answer, "sendAuthenticationInfo"));
	for (int i = 0; i < 3; i++)
		check_string(str("%08d", i),
			     map_get(&answer, str("authenticationSetList.tripletList.%d.sres", i)));
}
