// SPDX-License-Identifier: GPL-2.0
/*
 * Sound requests about screening, with their octets spoilt at random, while
 * traffic is judged. $TCAP_SEED picks them, and $TCAP_ROUNDS says how many hundred.
 */

#include "kernel/party.h"
#include "kernel/test.h"
#include "lib/genl_text.h"

static const char * const requests[] = {
	"screen replace number=1 as=a not-opc=3 calling=@s not-called=49 ssn=6 action=count",
	"screen replace number=2 context=1.2.3 not-operation=1.2 operation=1 type=end action=abort",
	"screen replace number=3 calling-ssn=6 action=limit rate=100 burst=1",
	"screen replace number=4 not-type=uni called=@s action=steer application=x",
	"screen replace number=5 unjudged=1 action=return transaction=1",
	"screen replace number=6 operation=2 action=steer to-pc=1",
	"prefix replace digits=4917 set=s", "prefix replace digits=1 set=t transaction=1",
	"prefix del digits=4917 set=s", "screen del number=2", "screen del number=3",
	"screen begin transaction=1", "screen commit transaction=1",
};

static struct dice dice;

/* The network's name comes first, and is spared. */
static void spoil(struct nl_message *msg)
{
	uint8_t *attrs = (uint8_t *)msg->attrs + 8;
	size_t len = (uint8_t *)nl_end(&msg->header) - attrs;

	for (unsigned int left = roll(&dice, 3); left; left--)
		attrs[roll(&dice, len)] ^= 1U << roll(&dice, 8);
}

NODE_TEST(spoilt_requests_under_traffic)
{
	unsigned int taken = 0, total = 100 * rounds(100);
	struct party *a, *b;

	dice = dice_seed(0);
	start_both_sides("guard-timer=500");
	a = party_start(SIDE_A);
	b = party_start(SIDE_B);
	for (unsigned int i = 0; i < total; i++) {
		const char *line = requests[roll(&dice, ARRAY_SIZE(requests))];
		int verb = (int)(strchr(strchr(line, ' ') + 1, ' ') - line);

		nl_alter_requests(spoil);
		taken += !nl_try("%.*s network=b%s", verb, line, line + verb);
		nl_alter_requests(NULL);
		if (i % 100 == 99)
			CHECK(nl("screen get") && nl("prefix get"));
	}
	party_stop(a);
	party_stop(b);
	fprintf(stderr, "# %u of %u were taken\n", taken, total);
	CHECK(taken > total / 10 && taken < total - total / 10);
	CHECK(counter("drop_screen_rule") + counter("drop_screen_limit"));
	nl("network del b");
}
