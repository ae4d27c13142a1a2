// SPDX-License-Identifier: GPL-2.0
/* Global title translation, and relay. */

#include "kernel/m3ua.h"
#include "kernel/test.h"

/* SSN 6 and an international E.164 number of an even length. */
#define TITLE(digits)	"12 06 00 12 04" digits

static struct peer *start_with_default_route(const char *settings)
{
	struct peer *peer = start_node_at_gateway(settings);

	nl("route new pc=0 wildcard=24 as=peer");
	return peer;
}

/* Returns the point code that the message went to. */
static uint32_t translate(int fd, struct peer *peer, const char *title, const char *wire)
{
	check_context("%s", title);
	request(fd, "begin to=%s", title);
	peer_expect_sccp(peer, "0900 | %s | * | *", wire);
	return peer->got_label.dpc;
}

NODE_TEST(the_longest_prefix_wins_and_then_the_selectors)
{
	static const struct {
		const char *title;
		uint32_t pc;
	} rows[] = {
		{ "gt=4917123", 13 }, { "gt=49171", 13 }, { "gt=4917", 12 }, { "gt=49172", 12 },
		{ "gt=491", 11 }, { "gt=49", 11 }, { "gt=4", 10 }, { "gt=5917", 10 },
		{ "gt=4918,tt=5", 14 }, { "gt=4917,tt=5", 12 }, { "gt=4918,np=7", 15 },
		{ "gt=4918,nai=3", 16 }, { "gt=4918,gti=1,nai=3", 16 },
		{ "gt=4918,gti=2,tt=5", 14 }, { "gt=4918,gti=3,np=7", 15 },
	};
	struct peer *peer = start_with_default_route("");
	int fd = app_client("ssn=6");

	CHECK_ERRNO(ENXIO, try_request(fd, "begin to=gt=49,ssn=8"));
	nl("gtt new target=pc=10");
	nl("gtt new prefix=49 target=pc=11");
	nl("gtt new prefix=4917 target=pc=12");
	nl("gtt new prefix=49171 target=pc=13");
	nl("gtt new prefix=49 tt=5 target=pc=14");
	nl("gtt new prefix=49 np=7 target=pc=15");
	nl("gtt new prefix=49 nai=3 target=pc=16");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		CHECK_EQ(rows[i].pc, translate(fd, peer, rows[i].title, "*"));
	CHECK_EQ(ARRAY_SIZE(rows), counter("sccp_translated"));

	CHECK_EQ(20, translate(fd, peer, "pc=20,gt=4917", "*"));
	nl("gtt del prefix=49171");
	CHECK_EQ(12, translate(fd, peer, "gt=49171", "*"));
	nl("gtt replace prefix=4917 target=pc=17");
	CHECK_EQ(17, translate(fd, peer, "gt=49171", "*"));
}

NODE_TEST(a_trailing_zero_is_a_digit)
{
	struct peer *peer = start_with_default_route("");
	int fd = app_client("ssn=6");

	nl("gtt new prefix=12300 target=pc=10");
	nl("gtt new prefix=123000 target=pc=11");
	CHECK_EQ(10, translate(fd, peer, "gt=12300,ssn=6", "12 06 00 11 04 210300"));
	CHECK_EQ(11, translate(fd, peer, "gt=123000,ssn=6", TITLE("210300")));
}

NODE_TEST(a_rule_rewrites_the_title)
{
	struct peer *peer = start_with_default_route("");
	int fd = app_client("ssn=6");

	nl("gtt new prefix=0 strip=1 prepend=49 new-nai=4 target=pc=10");
	translate(fd, peer, "gt=017,nai=3,ssn=6", TITLE("9471"));
	nl("gtt new prefix=262 strip=5 prepend=491 new-tt=3 new-np=7 target=pc=10,ssn=7");
	translate(fd, peer, "gt=2620155,np=6,ssn=6", "12 07 03 71 04 945105");
	nl("gtt new prefix=8 target=pc=10,ssn=9,route-ssn=1");
	translate(fd, peer, "gt=88", "52 09 00 12 04 88");
	CHECK_ERRNO(EMSGSIZE, try_request(fd, "begin to=gt=0%031d", 0));
}

NODE_TEST(ansi_titles_are_translated)
{
	struct peer *peer = start_with_default_route("sccp-layout=ansi");
	int fd = app_client("ssn=6");

	nl("gtt new prefix=800 tt=254 target=pc=0x010203");
	CHECK_EQ(0x010203, translate(fd, peer, "gt=8005,gti=2,tt=254,ssn=8", "89 08 fe 0850"));
	CHECK_ERRNO(ENXIO, try_request(fd, "begin to=gt=8005,gti=2,tt=253,ssn=8"));
}

NODE_TEST(a_backup_takes_over_from_a_point_code_or_subsystem)
{
	struct peer *peer = start_with_default_route("audit-timer=" AN_HOUR);
	int fd = app_client("ssn=6");

	nl("gtt new target=pc=10,ssn=8,route-ssn=1 target=pc=11,priority=1");
	CHECK_EQ(10, translate(fd, peer, "gt=49", "*"));
	peer_m3ua(peer, DUNA AFFECTED(a));
	peer_sync(peer);
	CHECK_EQ(11, translate(fd, peer, "gt=49", "*"));
	peer_m3ua(peer, DAVA AFFECTED(a));
	peer_sync(peer);
	CHECK_EQ(10, translate(fd, peer, "gt=49", "*"));
	peer_sccp(peer, "0900 | 4201 | 4201 | 02 08 0a00 00");
	peer_sync(peer);
	CHECK_EQ(11, translate(fd, peer, "gt=49", "*"));
	peer_m3ua(peer, DUNA AFFECTED(b));
	peer_sync(peer);
	CHECK_ERRNO(ECONNREFUSED, try_request(fd, "begin to=gt=49"));
}

NODE_TEST(equal_targets_share_the_load)
{
	struct peer *peer = start_with_default_route("");
	int fd = app_client("ssn=6");
	unsigned int second = 0;

	nl("gtt new target=pc=10 target=pc=11");
	for (int i = 0; i < 64; i++)
		second += translate(fd, peer, "gt=49", "*") - 10;
	CHECK(second >= 8 && second <= 56);
}

NODE_TEST(replies_follow_translation_unless_told_otherwise)
{
	struct peer *peer = start_with_default_route("");
	int fd = app_server("ssn=6");

	nl("gtt new prefix=49 target=pc=10");
	peer->calling = TITLE("9471");
	peer->label.opc = 11;
	open_incoming(fd, peer);
	CHECK_EQ(10, peer->got_label.dpc);
	nl("network set core reply-to-opc=1");
	open_incoming(fd, peer);
	CHECK_EQ(11, peer->got_label.dpc);
}

NODE_TEST(a_title_for_this_node_finds_its_subsystem)
{
	struct peer *peer = start_node("");
	int six = app_server("ssn=6"), seven = app_server("ssn=7");

	nl("gtt new prefix=49 target=pc=2,ssn=7,route-ssn=1");
	peer->called = "10 00 12 04 9471";
	open_incoming(seven, peer);
	check_unitdata(&peer->got_sccp, "0900 | 4208 | 12 07 00 12 04 9471 | *");
	peer->called = TITLE("3333");
	receive_begin(six, peer);

	peer_sccp(peer, "0980 | 10 00 12 04 3333 | 4208 |" WIRE_UNI);
	peer_expect_sccp(peer, "0a01 | 4208 | 10 00 12 04 3333 |" WIRE_UNI);
	CHECK_EQ(1, counter("drop_sccp_no_translation"));
}

NODE_TEST(relays_only_when_switched_on)
{
	struct peer *from = start_node(""), *to = add_neighbour(3, "");

	nl("gtt new prefix=49 strip=2 target=pc=3");
	from->label.sls = 9;
	from->label.priority = 1;
	peer_sccp(from, "0981 |" TITLE("9471") "| 4208 | aabb");
	peer_expect_sccp(from, "0a04 | 4208 | * | aabb");

	nl("network set core relay=1");
	peer_sccp(from, "0981 |" TITLE("9471") "| 4208 | aabb");
	peer_expect_sccp(to, "0981 |" TITLE("71") "| 43 0100 08 | aabb");
	CHECK(to->got_label.opc == 2 && to->got_label.dpc == 3);
	CHECK(to->got_label.sls == 9 && to->got_label.priority == 1);

	peer_sccp(from, "110105 |" TITLE("9471") "|" TITLE("11") "| aa | 10(83 010203) 12(02) 00");
	peer_expect_sccp(to, "110104 |" TITLE("71") "|" TITLE("11")
			 "| aa | 10(83 010203) 12(02) 00");
	peer_sccp(from, "130005 |" TITLE("9471") "| 4208 | aa*3000");
	peer_expect_sccp(to, "130004 | * | * | aa*3000");
	peer_sccp(from, "0a01 |" TITLE("9471") "| 4208 | aa");
	peer_expect_sccp(to, "0a01 | * | * | aa");
	await_counter("sccp_relayed", 4);
}

NODE_TEST(what_cannot_be_relayed_returns_with_its_cause)
{
	struct peer *from = start_node("relay=1"), *to = add_neighbour(3, "");

	nl("gtt new target=pc=3");
	peer_sccp(from, "118001 |" TITLE("9471") "| 4208 | aa");
	peer_expect_sccp(from, "120c0f | 4208 |" TITLE("9471") "| aa");
	CHECK_EQ(1, counter("drop_sccp_hop_counter"));

	peer_m3ua(to, SCON AFFECTED(3) CONGESTION(3));
	peer_sync(to);
	peer_sccp(from, "118005 |" TITLE("9471") "| 4208 | aa | 12(01) 00");
	peer_expect_sccp(from, "12060f | * | * | aa | *");
	peer_abort(to);
	nl_await("route pc=3 status=unavailable");
	peer_sccp(from, "0980 |" TITLE("9471") "| 4208 | aa");
	peer_expect_sccp(from, "0a05 | * | * | aa");
	CHECK_EQ(2, counter("drop_sccp_relay_failed"));
}

NODE_TEST(a_rule_can_cut_to_a_length)
{
	struct peer *peer = start_with_default_route("");
	int fd = app_client("ssn=6");

	nl("gtt new prefix=23415 strip=5 prepend=447785 max-digits=15 target=pc=3");
	translate(fd, peer, "gt=234151234567890,ssn=6", "12 06 00 11 04 4477582143658709");
	translate(fd, peer, "gt=2341512,ssn=6", TITLE("44775821"));
}

/* MTP carries 268 octets of SCCP. This message has them all, and gains a point code. */
NODE_TEST(a_relayed_message_that_outgrows_mtp_is_segmented)
{
	struct peer *from = start_node("relay=1"), *to = add_neighbour(3, "");

	nl("gtt new target=pc=3");
	peer_sccp(from, "0900 |" TITLE("9471") "| 4208 | aa*249");
	peer_expect_sccp(to, "0900 | * | 43 0100 08 | aa*249");
	peer_sccp(from, "0900 |" TITLE("9471") "| 4208 | aa*251");
	check_bytes(peer_read_tcap(to), "aa*251");
	CHECK_EQ(0x11, to->got_sccp.parts[PART_FIXED].data[0]);
	CHECK_EQ(1, counter("sccp_segmented"));
}

/* So many that dozens of them share a bucket. */
NODE_TEST(a_change_to_one_rule_leaves_all_others)
{
	const unsigned int count = 3000;

	add_network("");
	for (unsigned int i = 0; i < count; i++)
		nl("gtt new prefix=49%u target=pc=1", i);
	for (unsigned int i = count; i--;)
		nl(i % 2 ? "gtt del prefix=49%u" : "gtt replace prefix=49%u target=pc=3", i);
	CHECK_EQ(count / 2, nl_count("gtt"));
	for (unsigned int i = 0; i < count; i++)
		CHECK_EQ(i % 2 ? -1 : 0, nl_try("gtt del prefix=49%u", i));
	CHECK_EQ(0, nl_count("gtt"));
}
