// SPDX-License-Identifier: GPL-2.0
/*
 * Drives the state machines of kmod/tc with requests, messages, timers and
 * failures in any order. Each dialogue must end exactly once, a failed request
 * must change nothing, no timer may be forgotten, and nothing may leak.
 */

#include "world.h"

#include "fuzz/fuzz.h"
#include "tc/memory.h"

#define STEPS_MAX	200
#define CROWD		600

static void receive(bool returned)
{
	struct sccp_indication ind = { &world.network };
	u8 buf[TCAP_WIRE_MAX], *copy;

	draw_message(&ind, buf);
	if (returned)
		ind.msg.data = (struct tcap_view){ world.last_sent, world.last_len };
	copy = memcpy(malloc(ind.msg.data.len), ind.msg.data.data, ind.msg.data.len);
	ind.msg.data.data = copy;
	if (returned)
		sccp_ind_notice(&ind);
	else
		sccp_ind_unitdata(&ind);
	free(copy);
}

static struct delayed_work *earliest_work(u64 limit)
{
	struct delayed_work *earliest = NULL;

	for (int i = 0; i < APPS; i++) {
		struct delayed_work *item = &world.apps[i].user.timers.work;

		if (item->due && item->due <= limit) {
			earliest = item;
			limit = item->due;
		}
	}
	return earliest;
}

static void pass_time(u64 ticks)
{
	u64 until = machine.clock + ticks;
	struct delayed_work *item;

	for (int i = 0; i < APPS; i++) {
		struct work_struct *ballast = &world.apps[i].user.ballast.work;

		if (ballast->queued)
			ballast->function(ballast);
		ballast->queued = false;
	}
	while ((item = earliest_work(until))) {
		machine.clock = max(machine.clock, item->due);
		item->due = 0;
		item->work.function(&item->work);
	}
	machine.clock = until;
}

/* Enough dialogues to make the tables grow. */
static void open_crowd(struct app *app)
{
	build_request(&last_request, "begin");
	for (int i = 0; i < CROWD; i++)
		app_request(app, &last_request);
}

static void disturb(struct app *app)
{
	static const int link_errors[] = { 0, 0, -EAGAIN, -EHOSTUNREACH, -EMSGSIZE };

	switch (take(8)) {
	case 0:
		machine.fail_nth = 1 + take(4);
		break;
	case 1:
		world.link_error = link_errors[take(ARRAY_SIZE(link_errors))];
		break;
	case 2:
		tc_user_abort_one(&app->user, app->recent_handles[take(RECENT)]);
		break;
	case 3:
		receive(true);
		break;
	case 4:
		app->user.listening ^= true;
		machine.cpu = take(nr_cpu_ids);
		break;
	case 5:
		app->user.guard = 20 * take(256);
		break;
	case 6:
		app_close(app);
		app_open(app);
		break;
	default:
		if (take(256) == 255)
			open_crowd(app);
	}
}

static void check_census(void)
{
	unsigned int open = world.apps[0].user.handles.count + world.apps[1].user.handles.count;
	const struct tc_census *census = &world.network.tc->dialogues;

	CHECK_EQ(open, tc_census_count(census));
	CHECK(!tc_census_is_below(census, open) && tc_census_is_below(census, open + 1));
}

static void step(void)
{
	struct app *app = &world.apps[take(APPS)];

	switch (take(8)) {
	case 0:
	case 1:
		draw_request(&last_request, app);
		app_request(app, &last_request);
		break;
	case 2:
	case 3:
		receive(false);
		break;
	case 4:
		app_read(app);
		break;
	case 5:
		app_restart(app);
		break;
	case 6:
		pass_time(take(256));
		break;
	default:
		disturb(app);
	}
	CHECK_EQ(0, machine.locks);
	check_census();
	app_check(app);
}

static void draw_settings(struct tcap_settings *settings)
{
	*settings = (struct tcap_settings){
		.point_codes = { OWN_PC },
		.point_code_count = 1,
		.service_pc = OWN_PC + 1,
		.guard_timer = 5000,
		.invoke_timer = 1000,
	};
	settings->variant = take(2);
	settings->tid_min = take(2) ? U32_MAX - take(4) : 0;
	settings->tid_max = U32_MAX;
	settings->max_dialogues = 1000 >> take(10);
	settings->socket_dialogues = 1000 >> take(10);
	settings->max_invocations = 256 >> take(9);
	settings->reject_timer = 500 * take(3);
	settings->junk_rate = !take(2);
	settings->opaque_user_info = take(2);
	settings->peer_check = take(3);
}

/* With a working link, silence must end every dialogue, after its longest invocation. */
static void run_down(void)
{
	machine.fail_nth = 0;
	world.link_error = 0;
	pass_time(_msecs_to_jiffies(TCAP_TIMEOUT_MAX) + 20 * HZ);
	for (int i = 0; i < APPS; i++) {
		while (app_read(&world.apps[i]))
			;
		app_check(&world.apps[i]);
		CHECK_EQ(0, world.apps[i].open);
	}
}

int fuzz_one(const uint8_t *data, size_t size)
{
	input = (struct tcap_view){ data, size };
	/* The low half of the clock soon wraps. */
	machine = (struct machine){ .clock = U32_MAX - 3 * HZ, .kasan = take(2) };
	machine.charged = take(2);
	memset(&world, 0, sizeof(world));
	draw_settings(&world.settings);
	world.network.settings = &world.settings;
	world.network.stats = &world.stats;
	world.network.format.pc_bits = 14;
	CHECK(!tc_memory_init() && !tc_layer_create(&world.network));
	for (int i = 0; i < APPS; i++)
		app_open(&world.apps[i]);

	for (int i = 0; i < STEPS_MAX && input.len; i++)
		step();
	if (size % 2)
		run_down();

	for (int i = 0; i < APPS; i++)
		app_close(&world.apps[i]);
	CHECK_EQ(0, tc_census_count(&world.network.tc->dialogues));
	tc_layer_destroy(&world.network);
	CHECK_EQ(0, machine.allocations);
	return 0;
}
