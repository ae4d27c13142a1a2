// SPDX-License-Identifier: GPL-2.0
/* Large messages, their reassembly, and messages that come back. */

#include "kernel/test.h"

#define LONG_TITLE	"12345678901234567890123456789012"
#define SIF_ITU		268
#define UNI_OF		"uni " TO_PEER " %s; " INVOKE " data=04{5a*%u}"
#define WIRE_UNI_OF	"61{6c{a1{020101 02012d 04{5a*%u}}}}"

static size_t sccp_size(const struct peer *peer)
{
	return bytes_number(&peer->got, 4, 2) - 16;
}

static void send_segment(struct peer *peer, const char *fixed, const struct bytes *whole,
			 unsigned int reference, size_t i, size_t count)
{
	size_t size = (whole->len + count - 1) / count, left = whole->len - i * size;

	peer_sccp(peer, "%s 0f | %s | %s | %s | 10(%02zx %06x) 00", fixed, peer->called,
		  peer->calling, hex(whole->data + i * size, left < size ? left : size),
		  (i ? 0 : 0x80) | (count - 1 - i), reference);
}

static void expect_whole(int fd, unsigned int size)
{
	struct bytes parameter = bytes("04{5a*%u}", size);

	expect(fd, "uni*; " INVOKE " data=%s", hex(parameter.data, parameter.len));
}

NODE_TEST(udt_while_it_fits_and_segments_beyond)
{
	struct peer *peer = start_node("");
	int fd = app_client("gt=" LONG_TITLE ",ssn=6");
	size_t largest_udt = 0;

	for (unsigned int size = 190; size < 215; size++) {
		request(fd, "uni to=pc=1,gt=" LONG_TITLE ",ssn=8; " INVOKE " data=04{5a*%u}", size);
		peer_expect_tcap(peer, WIRE_UNI_OF, size);
		if (peer->got_sccp.parts[PART_FIXED].data[0] == 0x09) {
			CHECK_EQ(0, counter("sccp_segmented"));
			largest_udt = sccp_size(peer);
		}
	}
	CHECK_EQ(SIF_ITU, largest_udt);
	CHECK(counter("sccp_segmented"));
}

NODE_TEST(segments_follow_the_standard)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	uint32_t references[2];

	for (int sequence = 0; sequence < 2; sequence++) {
		const struct bytes *options = &peer->got_sccp.parts[PART_OPTIONS];
		uint8_t sls;

		request(fd, UNI_OF, sequence ? "return sequence" : "return", 3000);
		peer_expect_sccp(peer, "11810f | * | * | * | 10(%02x ......) 00",
				 sequence ? 0xcc : 0x8c);
		references[sequence] = bytes_number(options, 3, 3);
		sls = peer->got_label.sls;
		for (int left = 11; left >= 0; left--) {
			CHECK(sccp_size(peer) <= SIF_ITU);
			peer_expect_sccp(peer, "11010f | * | * | * | 10(%02x %06x) 00",
					 sequence << 6 | left, references[sequence]);
			CHECK_EQ(sls, peer->got_label.sls);
		}
	}
	CHECK(references[0] != references[1]);
}

NODE_TEST(lengths_pass_both_ways_at_every_boundary)
{
	static const unsigned int starts[] = { 108, 228, 2990 };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		for (unsigned int size = starts[i]; size < starts[i] + (i < 2 ? 30 : 1); size++) {
			request(fd, UNI_OF, "", size);
			peer_expect_tcap(peer, WIRE_UNI_OF, size);
			peer_tcap(peer, WIRE_UNI_OF, size);
			expect_whole(fd, size);
		}
	}
}

NODE_TEST(the_network_picks_xudt_or_ludt)
{
	struct peer *peer = start_node("sccp-message=xudt hop-counter=9");
	int fd = app_client("ssn=6");

	request(fd, UNI_OF, "", 10);
	peer_expect_sccp(peer, "110009 | * | * |" WIRE_UNI_OF, 10);
	CHECK_ERRNO(EMSGSIZE, try_request(fd, UNI_OF, "", 3930));

	nl("network set core sccp-message=ludt");
	request(fd, UNI_OF, "", 10);
	peer_expect_sccp(peer, "0900 | * | * |" WIRE_UNI_OF, 10);
	request(fd, UNI_OF, "", 3930);
	CHECK_EQ(TCAP_WIRE_MAX, peer_expect_sccp(peer, "130009 | * | * |" WIRE_UNI_OF, 3930)->len);
	CHECK_ERRNO(EMSGSIZE, try_request(fd, UNI_OF, "", 3931));
}

NODE_TEST(interleaved_messages_are_reassembled)
{
	struct bytes wholes[] = { bytes(WIRE_UNI_OF, 3000), bytes(WIRE_UNI_OF, 2000),
				  bytes(WIRE_UNI_OF, 1000) };
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	/* They differ in the reference alone, or in the calling address alone. */
	for (size_t i = 0; i < 16; i++) {
		for (unsigned int n = 0; n < 3; n++) {
			peer->calling = n == 2 ? "4209" : "4208";
			send_segment(peer, "1101", &wholes[n], n == 1, i, 16);
		}
	}
	expect_whole(fd, 3000);
	expect_whole(fd, 2000);
	expect_whole(fd, 1000);
	CHECK_EQ(3, counter("sccp_reassembled"));
	nl_check("network reassemblies=0");
}

NODE_TEST(a_segment_out_of_order_returns_the_first)
{
	struct bytes whole = bytes(WIRE_UNI_OF, 500);
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	send_segment(peer, "1181", &whole, 1, 0, 3);
	send_segment(peer, "1101", &whole, 1, 2, 3);
	peer_expect_sccp(peer, "12080f | 4208 | 4206 | * | 10(82 000001) 00");
	send_segment(peer, "1101", &whole, 1, 1, 3);
	peer_sync(peer);
	CHECK_EQ(2, counter("drop_sccp_segment_order"));
	expect_nothing(fd);
}

NODE_TEST(reassembly_is_bounded_in_size_number_and_time)
{
	struct bytes whole = bytes(WIRE_UNI_OF, 300);
	struct peer *peer = start_node("max-reassemblies=2 reassembly-timer=60000");
	int fd = app_server("ssn=6");

	peer_sccp(peer, "13010f | 4206 | 4208 | 00*3000 | 10(81 000009) 00");
	peer_sccp(peer, "13010f | 4206 | 4208 | 00*3000 | 10(00 000009) 00");
	await_counter("drop_sccp_segment_order", 1);

	for (unsigned int reference = 1; reference <= 3; reference++)
		send_segment(peer, "1181", &whole, reference, 0, 2);
	peer_expect_sccp(peer, "120a0f | * | * | * | 10(81 000001) 00");
	CHECK_EQ(1, counter("drop_sccp_reassembly_limit"));
	nl_await("network reassemblies=2");
	for (unsigned int reference = 2; reference <= 3; reference++) {
		send_segment(peer, "1101", &whole, reference, 1, 2);
		expect_whole(fd, 300);
	}

	nl("network set core reassembly-timer=100");
	send_segment(peer, "1181", &whole, 4, 0, 2);
	peer_expect_sccp(peer, "12080f | * | * | * | 10(81 000004) 00");
	CHECK_EQ(1, counter("drop_sccp_reassembly_timeout"));
	nl_check("network reassemblies=0");
}

NODE_TEST(what_cannot_be_delivered_returns_in_its_own_type)
{
	struct peer *peer = start_node("");

	peer_sccp(peer, "0980 | 4263 | 4208 |" WIRE_UNI);
	peer_expect_sccp(peer, "0a04 | 4208 | 4263 |" WIRE_UNI);
	peer_sccp(peer, "118003 | 4263 | 4208 |" WIRE_UNI);
	peer_expect_sccp(peer, "12040f | 4208 | 4263 |" WIRE_UNI);
	peer_sccp(peer, "138003 | 4263 | 4208 |" WIRE_UNI_OF, 1000);
	peer_expect_sccp(peer, "14040f | 4208 | 4263 |" WIRE_UNI_OF, 1000);
	peer_sccp(peer, "0900 | 4263 | 4208 |" WIRE_UNI);
	peer_sccp(peer, "0a04 | 4263 | 4208 |" WIRE_UNI);
	peer_sync(peer);
	CHECK_EQ(4, counter("drop_sccp_no_subsystem"));
	CHECK_EQ(3, counter("sccp_tx_returned"));
}

NODE_TEST(a_returned_message_is_a_notice_and_the_dialogue_lives_on)
{
	static const char * const returns[] = { "0a01", "12010f", "14010f" };
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	uint32_t tid = send_begin(fd, peer, 1, "return cookie=7");

	for (size_t i = 0; i < ARRAY_SIZE(returns); i++) {
		peer_sccp(peer, "%s | 4206 | 43 0900 08 | 62{48{%08x}}", returns[i], tid);
		expect(fd, "notice 1 cookie=7 cause=1");
		check_sender("pc=9,ssn=8");
	}
	peer_tcap(peer, "64{49{%08x}}", tid);
	expect(fd, "end 1 cookie=7 final");
	CHECK_EQ(3, counter("tc_notice"));
}

NODE_TEST(a_notice_without_a_dialogue_goes_to_who_asked_for_returns)
{
	struct peer *peer = start_node("");
	int other = app_server("ssn=6"), fd = app_client("ssn=6");

	peer_sccp(peer, "0a03 | 4206 | 4208 |" WIRE_UNI);
	await_counter("drop_tc_unclaimed_notice", 1);
	request(fd, UNI_OF, "return", 1);
	peer_sccp(peer, "0a03 | 4206 | 4208 |" WIRE_UNI);
	expect(fd, "notice cause=3");
	expect_nothing(other);
}

NODE_TEST(every_segment_returned_out_of_order_is_one_notice)
{
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	struct bytes whole;

	send_begin(fd, peer, 1, "return; " INVOKE " data=04{5a*600}");
	whole = peer->got_sccp.parts[PART_DATA];
	send_segment(peer, "1205", &whole, 1, 2, 3);
	send_segment(peer, "1205", &whole, 1, 0, 3);
	send_segment(peer, "1205", &whole, 1, 1, 3);
	peer_sync(peer);
	expect(fd, "notice 1 cause=5");
	expect_nothing(fd);
}
