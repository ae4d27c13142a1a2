// SPDX-License-Identifier: GPL-2.0
/*
 * Each way of going away, $TCAP_ROUNDS times in the midst of traffic. The
 * parties' ledgers judge what applications see, and the debug kernel the rest.
 */

#include <sys/mman.h>
#include <unistd.h>

#include "kernel/party.h"
#include "kernel/test.h"

#define ROUNDS		300
#define SETTINGS	"guard-timer=300 reassembly-timer=100 audit-timer=50"

static void step_through(struct party *party, unsigned int events)
{
	int64_t start = now_ms();

	for (events += party->events; party->events < events;) {
		CHECK(now_ms() - start < patience_ms());
		party_step(party);
	}
}

static void check_all_gone(void)
{
	CHECK_EQ(nl_count("network"), nl_count("network sockets=0 dialogues=0"));
	fprintf(stderr, "# %llu Begins and %llu Continues arrived\n",
		(unsigned long long)counter("tc_rx_begin"),
		(unsigned long long)counter("tc_rx_continue"));
	CHECK(counter("tc_rx_begin"));
}

NODE_TEST(close_against_traffic)
{
	struct party *far, *near;

	start_both_sides(SETTINGS);
	far = party_start(SIDE_B);
	for (unsigned int left = rounds(ROUNDS); left; left--) {
		near = party_new(SIDE_A);
		step_through(near, 1 + roll(&near->dice, 8));
		party_free(near);
	}
	party_stop(far);
	check_all_gone();
}

NODE_TEST(kill_against_traffic)
{
	atomic_uint *progress = mmap(NULL, sizeof(*progress), PROT_READ | PROT_WRITE,
				     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	struct party *far;
	pid_t victim;

	start_both_sides(SETTINGS);
	far = party_start(SIDE_B);
	for (unsigned int left = rounds(ROUNDS); left; left--) {
		*progress = 0;
		victim = start_child();
		if (!victim) {
			for (struct party *near = party_new(SIDE_A);; *progress = near->events)
				party_step(near);
		}
		WAIT_UNTIL(*progress > left % 4);
		kill_child(victim);
	}
	party_stop(far);
	check_all_gone();
}

NODE_TEST(link_deletion_against_traffic)
{
	struct party *parties[2];
	unsigned int events;

	start_both_sides(SETTINGS);
	parties[SIDE_A] = party_start(SIDE_A);
	parties[SIDE_B] = party_start(SIDE_B);
	for (unsigned int left = rounds(ROUNDS); left; left--) {
		enum side side = left % 2;

		events = parties[side]->events;
		WAIT_UNTIL(parties[side]->events > events + 3);
		nl("link del %c", 'a' + side);
		if (left % 8 < 2)
			nl("as del %c", 'a' + side);
		connect_side(side, LOCALHOST);
		await_side(side);
	}
	party_stop(parties[SIDE_A]);
	party_stop(parties[SIDE_B]);
	check_all_gone();
}

/* The namespace dies with its link up, and with the far end still sending to it. */
NODE_TEST(namespace_deletion_against_traffic)
{
	int home = netns_current();
	struct party *far, *near;
	char here[20], there[20];

	add_side(SIDE_B, SETTINGS);
	far = party_start(SIDE_B);
	for (unsigned int left = rounds(ROUNDS); left; left--) {
		snprintf(here, sizeof(here), "192.168.%u.1", left % 256);
		snprintf(there, sizeof(there), "192.168.%u.2", left % 256);
		connect_side(SIDE_B, here);
		netns_enter_new();
		netns_wire(home, str("wire%u", left), here, there);
		add_side(SIDE_A, SETTINGS);
		connect_side(SIDE_A, there);
		near = party_new(SIDE_A);
		/* Side B goes on sending to a subsystem that never says it has gone. */
		nl("route replace pc=2 as=a");
		step_through(near, 1 + roll(&near->dice, 8));
		netns_enter(home);
		party_free(near);
	}
	party_stop(far);
	check_all_gone();
}

NODE_TEST(timer_expiry_against_traffic)
{
	struct party *parties[2];

	start_both_sides("guard-timer=100 reassembly-timer=1 reject-timer=10");
	parties[SIDE_A] = party_start(SIDE_A);
	parties[SIDE_B] = party_start(SIDE_B);
	/* Some of these times are about one round trip, however slow the machine. */
	for (unsigned int i = 0; counter("tc_guard_timeout") < rounds(ROUNDS) ||
	     counter("tc_invoke_timeout") < rounds(ROUNDS) || !counter("tc_rx_continue"); i++) {
		for (int side = SIDE_A; side <= SIDE_B; side++)
			set_option(parties[side]->fd, SOL_TCAP, TCAP_GUARD, 2 << (i + side) % 8);
		usleep(50000);
	}
	party_stop(parties[SIDE_A]);
	party_stop(parties[SIDE_B]);
	check_all_gone();
}
