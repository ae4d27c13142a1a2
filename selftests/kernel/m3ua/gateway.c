// SPDX-License-Identifier: GPL-2.0
/* The module as the accepting side: ASP states, traffic modes, recovery and Errors. */

#include "kernel/m3ua.h"
#include "kernel/test.h"

#define NUMBERED	"uni " TO_PEER " sequence; invoke %u code=45"
#define WIRE_NUMBERED	"61{6c{a1{0201%02x 02012d}}}"

static struct peer *start_gateway(const char *link_settings, const char *as_settings)
{
	struct peer *peer;

	add_network("");
	peer = add_listening_link(1, link_settings);
	nl("as new peer link=l1 %s", as_settings);
	nl("route new pc=1 as=peer");
	return peer;
}

/* The first is active and the second is only up. */
static void start_pair(struct peer *peers[2], const char *as_settings)
{
	peers[0] = start_gateway("", as_settings);
	peers[1] = add_listening_link(2, "");
	nl("as set peer link=l1 link=l2");
	peer_activate(peers[0], "");
	peer_m3ua(peers[1], ASPUP);
	peer_expect_m3ua(peers[1], ASPUP_ACK);
	peer_expect_m3ua(peers[1], AS_ACTIVE);
}

static void exchange(struct peer *peer, const char *sent, const char *answer)
{
	peer_m3ua(peer, "%s", sent);
	peer_expect_m3ua(peer, "%s", answer);
}

NODE_TEST(acknowledges_and_notifies_each_step)
{
	struct peer *peer = start_gateway("", "context=7 recovery-timer=0");

	nl_await("link state=asp-down role=sgp");
	exchange(peer, ASPUP "[0004 6869]", ASPUP_ACK);
	peer_expect_m3ua(peer, AS_INACTIVE RC(7));
	exchange(peer, ASPAC MODE(2) RC(7), ASPAC_ACK MODE(2) RC(7));
	peer_expect_m3ua(peer, AS_ACTIVE RC(7));
	peer->params = RC(7);
	check_traffic(peer);
	exchange(peer, ASPIA RC(7), ASPIA_ACK RC(7));
	peer_expect_m3ua(peer, AS_INACTIVE RC(7));
	exchange(peer, ASPDN, ASPDN_ACK);
	peer_sync(peer);
	nl_check("link state=asp-down");
	nl_check("as state=down");
}

NODE_TEST(acknowledges_repeats_and_asp_down_in_any_state)
{
	struct peer *peer = start_gateway("", "recovery-timer=0");

	exchange(peer, ASPDN, ASPDN_ACK);
	exchange(peer, ASPUP, ASPUP_ACK);
	peer_expect_m3ua(peer, AS_INACTIVE);
	exchange(peer, ASPUP, ASPUP_ACK);
	exchange(peer, ASPIA, ASPIA_ACK);
	exchange(peer, ASPDN, ASPDN_ACK);

	peer_activate(peer, "");
	exchange(peer, ASPAC, ASPAC_ACK);
	check_traffic(peer);
	exchange(peer, ASPDN, ASPDN_ACK);
	peer_sync(peer);
	nl_check("route status=unavailable");
}

NODE_TEST(asp_up_while_active_makes_it_inactive)
{
	struct peer *peer = start_node("");

	exchange(peer, ASPUP, ASPUP_ACK);
	peer_expect_m3ua(peer, AS_INACTIVE);
	expect_error(peer, 0x06, "");
	nl_check("link state=inactive");
}

NODE_TEST(demands_the_configured_asp_identifier)
{
	struct peer *peer = start_gateway("peer-asp-id=5", "");

	peer_m3ua(peer, ASPUP);
	expect_error(peer, 0x0e, "");
	peer_m3ua(peer, ASPUP ASP_ID(6));
	expect_error(peer, 0x0f, "");
	exchange(peer, ASPUP ASP_ID(5), ASPUP_ACK);
}

NODE_TEST(refuses_traffic_out_of_turn)
{
	struct peer *peer;
	int fd;

	add_network("");
	fd = app_server("ssn=6");
	peer = add_listening_link(1, "");
	peer_m3ua(peer, ASPAC);
	expect_error(peer, 0x06, "");
	exchange(peer, ASPUP, ASPUP_ACK);
	peer_m3ua(peer, ASPAC);
	expect_error(peer, 0x1a, "");
	nl("as new peer link=l1");
	peer_tcap(peer, WIRE_UNI);
	peer_expect_m3ua(peer, AS_INACTIVE);
	expect_error(peer, 0x06, "");
	expect_nothing(fd);
	CHECK_EQ(3, counter("drop_m3ua_unexpected"));
}

#define LABEL	"00000001 00000002 03020000"

NODE_TEST(each_fault_draws_its_error)
{
	static const struct {
		const char *wire;
		unsigned int code;
		const char *params;
	} faults[] = {
		{ "0200 0301 00000008", 0x01 },
		{ "0100 0501 00000008", 0x03 },
		{ "0100 0901 00000008", 0x03 },
		{ "0100 0307 00000008", 0x04 },
		{ "0100 0102 00000008", 0x04 },
		{ "0100 0401 00000010" MODE(1), 0x05 },
		{ "0100 0401 00000010" MODE(4), 0x05 },
		{ "0100 0304 00000008", 0x06 },
		{ "0100 0201 00000010" AFFECTED(1), 0x06 },
		{ "0100 0301 00000020", 0x07 },
		{ "0100 03", 0x07 },
		{ "0100 0401 00000010 0006 0010 00000007", 0x12 },
		{ "0100 0401 00000010 [000b 0002]", 0x12 },
		{ "0100 0401 00000018" MODE(2) MODE(2), 0x13 },
		{ "0100 0101 00000020" APPEARANCE(8) "[0210" LABEL "]", 0x15, APPEARANCE(8) },
		{ "0100 0101 00000008", 0x16 },
		{ "0100 0203 00000008", 0x16 },
		{ "0100 0401 00000010" RC(8), 0x19, RC(8) },
		{ "0100 0101 00000020" RC(8) "[0210" LABEL "]", 0x19, RC(8) },
	};
	struct peer *peer = start_gateway("", "mode=loadshare context=7 appearance=9");

	peer_activate(peer, RC(7));
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		struct bytes wire = bytes("%s", faults[i].wire);

		check_context("%s", faults[i].wire);
		peer_write(peer, 0, wire.data, wire.len);
		peer_expect_m3ua(peer, ERR "[000c %08x] %s [0007 %s]", faults[i].code,
				 faults[i].params ?: "", faults[i].wire);
	}
	CHECK_EQ(ARRAY_SIZE(faults), counter("tx_errors"));
	CHECK_EQ(ARRAY_SIZE(faults),
		 counter("drop_m3ua_malformed") + counter("drop_m3ua_unexpected"));
	peer->params = APPEARANCE(9) RC(7);
	check_traffic(peer);
}

NODE_TEST(wrong_stream_or_size_draws_an_error_and_an_error_none)
{
	static uint8_t huge[20000] = { 1, 0, 3, 3, 0, 0, 0x4e, 0x20 };
	struct bytes up = bytes("0100 0301 00000008");
	struct peer *peer = start_node("");

	peer_write(peer, 3, up.data, up.len);
	expect_error(peer, 0x09, "");
	peer_write(peer, 0, huge, sizeof(huge));
	peer_expect_m3ua(peer, ERR "[000c 00000007] [0007 %s]", hex(huge, 40));
	CHECK_EQ(1, counter("drop_m3ua_too_large"));
	peer_m3ua(peer, ERR);
	peer_m3ua(peer, ERR "[000c 00000001]");
	peer_sync(peer);
	check_traffic(peer);
}

NODE_TEST(takes_parameters_in_any_order_and_without_last_padding)
{
	struct peer *peer = start_gateway("", "context=7");
	struct bytes udt = unitdata_build("0900 | 4206 | 4208 |" WIRE_UNI), wire;
	int fd = app_server("ssn=6");

	peer_activate(peer, RC(7));
	peer_m3ua(peer, "0101 [0210" LABEL "%s]" RC(7) "[0013 00000001]", hex(udt.data, udt.len));
	expect(fd, "uni; " INVOKE);

	udt = unitdata_build("0900 | 4206 | 4208 | 61{6c{a1{020101 02012d 0400}}} ");
	udt.data[udt.len++] = 0;
	CHECK(udt.len % 4);
	wire = bytes("0100 0101 %08zx 0210 %04zx" LABEL "%s", 24 + udt.len, 16 + udt.len,
		     hex(udt.data, udt.len));
	peer_write(peer, 1, wire.data, wire.len);
	expect(fd, "uni; " INVOKE " data=0400");
}

NODE_TEST(drops_data_for_another_node_network_or_user_part)
{
	struct peer *peer = start_node("");
	struct peer_label right = peer->label;
	int fd = app_server("ssn=6");

	peer->label.dpc = 3;
	peer_tcap(peer, WIRE_UNI);
	peer->label.dpc = UINT32_MAX;
	peer_tcap(peer, WIRE_UNI);
	peer->label = right;
	peer->label.ni = 0;
	peer_tcap(peer, WIRE_UNI);
	peer->label = right;
	peer->label.si = 5;
	peer_tcap(peer, WIRE_UNI);
	peer_expect_m3ua(peer, DUPU AFFECTED(2) "[0204 0001 0005]");
	CHECK_EQ(4, counter("drop_m3ua_foreign_label"));
	expect_nothing(fd);
}

NODE_TEST(answers_audits)
{
	struct peer *peer = start_node("");

	exchange(peer, DAUD "[0012 00000002 00000009]", DAVA AFFECTED(2));
	peer_expect_m3ua(peer, DUNA AFFECTED(9));
}

NODE_TEST(override_gives_all_traffic_to_the_latest_asp)
{
	struct peer *peers[2];

	start_pair(peers, "mode=override");
	check_traffic(peers[0]);
	exchange(peers[1], ASPAC MODE(1), ASPAC_ACK MODE(1));
	peer_expect_m3ua(peers[0], ALTERNATE_ASP);
	nl_check("as active-link=l2 !active-link=l1");
	check_traffic(peers[1]);
	peer_sync(peers[0]);
}

NODE_TEST(loadshare_spreads_dialogues_and_keeps_each_on_its_link)
{
	unsigned int taken[2] = {}, which;
	struct peer *peers[2];
	int fd;

	start_pair(peers, "mode=loadshare");
	exchange(peers[1], ASPAC, ASPAC_ACK);
	peer_sync(peers[1]);
	fd = app_client("ssn=6");
	for (unsigned int handle = 1; handle < 128; handle += 2) {
		request(fd, "begin %u " TO_PEER, handle);
		which = first_readable(peers);
		taken[which]++;
		peer_tcap(peers[!which], "65{48{0a} 49{%08x}}",
			  peer_expect_tcap(peers[which], "62{48" ANY_TID "}"));
		expect(fd, "continue %u", handle);
		request(fd, "end %u", handle);
		peer_expect_tcap(peers[which], "64{49{0a}}");
	}
	CHECK(taken[0] >= 8 && taken[1] >= 8);

	peer_abort(peers[0]);
	peer_expect_m3ua(peers[1], ASP_FAILURE);
	nl_await("as state=active !active-link=l1");
	for (unsigned int i = 0; i < 16; i++) {
		request(fd, "begin " TO_PEER);
		peer_expect_tcap(peers[1], "62{48" ANY_TID "}");
	}
}

NODE_TEST(broadcast_sends_to_every_active_asp)
{
	struct peer *peers[2];

	start_pair(peers, "mode=broadcast");
	check_traffic(peers[0]);
	exchange(peers[1], ASPAC MODE(3), ASPAC_ACK MODE(3));
	peer_sync(peers[1]);
	check_traffic(peers[0]);
	peer_expect_tcap(peers[1], WIRE_UNI);
}

NODE_TEST(recovery_queue_is_bounded_and_keeps_its_order)
{
	struct peer *peers[2];
	int fd;

	start_pair(peers, "mode=override recovery-timer=60000 recovery-queue=5");
	fd = app_client("ssn=6");
	peer_abort(peers[0]);
	peer_expect_m3ua(peers[1], ASP_FAILURE);
	peer_expect_m3ua(peers[1], AS_PENDING);
	for (unsigned int i = 0; i < 5; i++)
		request(fd, NUMBERED, i);
	CHECK_ERRNO(EAGAIN, try_request(fd, NUMBERED, 5));
	nl_check("as state=pending queued=5");
	CHECK_EQ(5, counter("m3ua_recovery_queued"));

	exchange(peers[1], ASPAC, ASPAC_ACK);
	peer_expect_m3ua(peers[1], AS_ACTIVE);
	request(fd, NUMBERED, 5);
	for (unsigned int i = 0; i < 6; i++)
		peer_expect_tcap(peers[1], WIRE_NUMBERED, i);
}

NODE_TEST(recovery_timer_drops_the_queue)
{
	struct peer *peer = start_gateway("", "recovery-timer=300");
	int fd = app_client("ssn=6");
	int64_t start;
	long sent;

	/* A slow machine may miss the pending state. */
	do {
		peer_activate(peer, "");
		start = now_ms();
		exchange(peer, ASPIA, ASPIA_ACK);
		peer_expect_m3ua(peer, AS_PENDING);
		sent = try_request(fd, NUMBERED, 0);
		peer_expect_m3ua(peer, AS_INACTIVE);
	} while (sent < 0);
	CHECK(now_ms() - start >= 250);
	await_counter("drop_m3ua_recovery_timeout", 1);
	CHECK_ERRNO(EHOSTUNREACH, try_request(fd, NUMBERED, 1));
}
