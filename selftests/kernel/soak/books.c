// SPDX-License-Identifier: GPL-2.0
/*
 * Load through two STPs while things are stopped, cut and changed at random. The
 * STPs are relaying networks of the module, so that their counters are in the books:
 *
 *	a, title 1111 ==== s0 ==== b, title 2222	a and b share a namespace,
 *	              ==== s1 ====			and so do s0 and s1
 *
 * Each link has two paths. Both STPs have point code 10. Dialogues run both ways
 * on SSN 6, and numbered Unidirectionals from a to b on SSN 7. $TCAP_SEED chooses
 * the faults, and $TCAP_ROUNDS their number.
 */

#include <stdio.h>
#include <unistd.h>

#include "kernel/party.h"
#include "kernel/test.h"

#define LINKS		4	/* side * 2 + STP */
#define STP_PC		10
#define NUMBERS_MAX	(1 << 24)
#define BURST		60
#define QUICK		"reconnect-min=20 reconnect-max=200 ack-timer=500 drain-timer=%d " \
			"rto-initial=200 rto-min=200 rto-max=400 sack-delay=10 " \
			"path-heartbeat=200 assoc-retries=1000 silence-timer=%d"

enum place { EDGE, CORE, PLACES };

static const char * const titles[] = { "1111", "2222" };
static int netns[PLACES], sender, receiver, drain_ms, silence_ms;
static unsigned int accepted, arrived;
static struct party *parties[2];
static uint8_t seen[NUMBERS_MAX];
static struct dice dice;

static const char *network_of(enum place place, int link)
{
	return place == CORE ? str("s%d", link % 2) : str("%c", 'a' + link / 2);
}

static const char *address(enum place place, int link, int path)
{
	return str("192.168.%d.%d", 2 * link + path, place + 1);
}

static void add_link(enum place place, int link)
{
	netns_enter(netns[place]);
	nl("link replace l%d network=%s listen=%d %s %s " QUICK, link, network_of(place, link),
	   place,
	   str("local-addr=%s local-addr=%s", address(place, link, 0), address(place, link, 1)),
	   str("remote-addr=%s remote-addr=%s", address(!place, link, 0), address(!place, link, 1)),
	   drain_ms, silence_ms);
	nl("as replace as%d link=l%d recovery-timer=200 recovery-queue=64", link, link);
	nl("route replace pc=%d as=as%d", place == CORE ? 1 + link / 2 : STP_PC, link);
}

static void add_networks(void)
{
	for (int i = 0; i < 2; i++) {
		netns_enter(netns[CORE]);
		nl("network new s%d point-code=%d relay=1 audit-timer=100", i, STP_PC);
		for (int side = 0; side < 2; side++)
			nl("gtt new network=s%d prefix=%s target=pc=%d", i, titles[side], side + 1);
		netns_enter(netns[EDGE]);
		add_side(i, "guard-timer=1000 audit-timer=100");
		nl("gtt new network=%c target=pc=%d", 'a' + i, STP_PC);
		nl("gtt new network=%c prefix=%s target=pc=%d", 'a' + i, titles[i], i + 1);
	}
}

static void await_links(void)
{
	for (int place = 0; place < PLACES; place++) {
		netns_enter(netns[place]);
		WAIT_UNTIL(nl_count("link state=active") == LINKS &&
			   nl_count("as state=active") == LINKS);
	}
}

static void start_party(enum side side)
{
	netns_enter(netns[EDGE]);
	parties[side] = party_new_at(side, str("gt=%s,ssn=6", titles[side]),
				     str("gt=%s,ssn=6", titles[!side]));
	party_run(parties[side]);
}

static void start(void)
{
	dice = dice_seed(0);
	netns[CORE] = netns_current();
	netns_enter_new();
	netns[EDGE] = netns_current();
	for (int i = 0; i < 2 * LINKS; i++)
		netns_wire(netns[CORE], str("w%d", i), address(EDGE, i / 2, i % 2),
			   address(CORE, i / 2, i % 2));
	add_networks();
	for (int i = 0; i < PLACES * LINKS; i++)
		add_link(i < LINKS ? CORE : EDGE, i % LINKS);
	await_links();
	start_party(SIDE_A);
	start_party(SIDE_B);
	sender = app_client("a/gt=1111,ssn=7");
	receiver = app_server("b/gt=2222,ssn=7");
}

static bool take_number(int ms)
{
	struct pollfd wanted = { receiver, POLLIN };
	unsigned int number;

	if (poll(&wanted, 1, ms) <= 0)
		return false;
	next_event(receiver);
	number = text_number(strstr(event_text(&last_event), "code=") + strlen("code="));
	CHECK(number < accepted && !seen[number]++);
	arrived++;
	return true;
}

static void send_numbers(void)
{
	for (int i = 0; i < BURST; i++) {
		CHECK(accepted < NUMBERS_MAX);
		accepted += try_request(sender, "uni to=gt=2222,ssn=7; invoke 1 code=%u",
					accepted) > 0;
		while (take_number(i % 4 ? 0 : 10))
			;
	}
}

/* None of these needs to lose a message that is on its way over the link. */
static void change_link(enum place place, int link)
{
	netns_enter(netns[place]);
	switch (roll(&dice, 3)) {
	case 0:
		nl("link set l%d disabled=1", link);
		break;
	case 1:
		nl("link set l%d streams=%u", link, 2 + roll(&dice, 15));
		break;
	default:
		nl("link del l%d", link);
		send_numbers();
		add_link(place, link);
	}
}

static void set_path(int wire, bool up)
{
	netns_enter(netns[CORE]);
	netns_set_up(str("w%d", wire), up);
}

static void mend(int link)
{
	set_path(2 * link, true);
	set_path(2 * link + 1, true);
	add_link(CORE, link);
	add_link(EDGE, link);
}

static void make_trouble(void)
{
	int link = roll(&dice, LINKS), side = link / 2;

	netns_enter(netns[EDGE]);
	switch (roll(&dice, 12)) {
	case 0 ... 1:
		change_link(roll(&dice, PLACES), link);
		break;
	case 2:
		set_path(2 * link + roll(&dice, 2), false);
		break;
	case 3:
		set_path(2 * link, false);
		set_path(2 * link + 1, false);
		break;
	case 4:
		/* An STP stops without warning. */
		netns_enter(netns[CORE]);
		nl("link set l%d drain-timer=0 disabled=1", link % 2);
		nl("link set l%d drain-timer=0 disabled=1", link % 2 + 2);
		break;
	case 5:
		(roll(&dice, 2) ? party_stop : party_kill)(parties[side]);
		send_numbers();
		start_party(side);
		break;
	case 6:
		nl_try("as del as%d", link);
		break;
	case 7:
		nl_try("route replace pc=%d as=as%d priority=1", STP_PC, link);
		break;
	default:
		mend(link);
	}
}

static uint64_t total(const char *name)
{
	uint64_t sum = 0;

	for (int place = 0; place < PLACES; place++) {
		netns_enter(netns[place]);
		sum += counter(name);
	}
	return sum;
}

static uint64_t certainly_lost(void)
{
	return total("drop_m3ua_link_lost") + total("drop_m3ua_recovery_timeout") +
	       total("drop_m3ua_unexpected");
}

/* Every message that M3UA took from SCCP reached the next SCCP, or was counted. */
static bool books_balance(void)
{
	uint64_t missing = total("sccp_tx") - total("sccp_rx"), lost = certainly_lost();
	uint64_t doubtful = total("drop_m3ua_unacknowledged");

	check_context("missing %llu, lost %llu, in doubt %llu", (unsigned long long)missing,
		      (unsigned long long)lost, (unsigned long long)doubtful);
	return missing >= lost && missing <= lost + doubtful;
}

/* A party's ledger has seen to it that each of its dialogues ended once. */
static void finish(void)
{
	for (int link = 0; link < LINKS; link++)
		mend(link);
	await_links();
	party_stop(parties[SIDE_A]);
	party_stop(parties[SIDE_B]);
	WAIT_UNTIL(books_balance());
	while (take_number(0))
		;
	CHECK_EQ(0, total("drop_m3ua_malformed"));
	fprintf(stderr,
		"# %llu messages, %llu changed over, %llu lost, %llu in doubt; %llu dialogues\n",
		(unsigned long long)total("sccp_tx"),
		(unsigned long long)total("m3ua_changed_over"),
		(unsigned long long)certainly_lost(),
		(unsigned long long)total("drop_m3ua_unacknowledged"),
		(unsigned long long)total("tc_tx_begin"));
}

NODE_TEST(planned_changes_to_the_senders_links_lose_nothing)
{
	drain_ms = 60000;
	start();
	for (unsigned int left = rounds(60) / 5; left; left--) {
		int link = roll(&dice, 2);

		send_numbers();
		change_link(roll(&dice, PLACES), link);
		send_numbers();
		mend(link);
		await_links();
	}
	while (arrived < accepted)
		CHECK(take_number(patience_ms()));
	finish();
	CHECK_EQ(0, total("drop_m3ua_unacknowledged"));
}

NODE_TEST(the_books_balance_whatever_happens)
{
	drain_ms = 300;
	silence_ms = 600;
	start();
	for (unsigned int left = rounds(60); left; left--) {
		send_numbers();
		make_trouble();
	}
	finish();
	CHECK(arrived > 0);
	CHECK(accepted - arrived <= certainly_lost() + total("drop_m3ua_unacknowledged") +
				    total("drop_sccp_relay_failed"));
}
