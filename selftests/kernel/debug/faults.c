// SPDX-License-Identifier: GPL-2.0
/*
 * Each allocation of a path fails in turn, and so does each copy to or from user
 * space. This needs the kernel's fault injection, and a machine to itself: the
 * module also allocates in kernel workers, so those are made to fail as well.
 */

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include "kernel/party.h"
#include "kernel/test.h"

#define DEBUGFS		"/sys/kernel/debug/"
#define TARGETS_MAX	128

/* Open fail-nth files: of this thread, or of all the workers. */
static int targets[TARGETS_MAX];
static unsigned int target_count, nth;
static bool struck;

static bool is_worker(const char *pid)
{
	int fd = open(str("/proc/%s/comm", pid), O_RDONLY);
	char name[16] = "";

	if (fd < 0)
		return false;
	if (read(fd, name, sizeof(name) - 1) < 0)
		*name = 0;
	close(fd);
	/* The unbound ones tear namespaces down, and are not the module's. */
	return !strncmp(name, "kworker/", 8) && name[8] != 'u';
}

static void aim_at_workers(void)
{
	DIR *proc = opendir("/proc");
	const struct dirent *entry;

	CHECK(proc);
	while (target_count)
		close(targets[--target_count]);
	while ((entry = readdir(proc)) && target_count < TARGETS_MAX) {
		if (is_worker(entry->d_name))
			targets[target_count++] = open(str("/proc/%s/fail-nth", entry->d_name),
						       O_RDWR);
	}
	closedir(proc);
}

static void aim_at_self(void)
{
	write_file(DEBUGFS "failslab/ignore-gfp-wait", "N");
	write_file(DEBUGFS "failslab/verbose", "0");
	write_file(DEBUGFS "fail_usercopy/verbose", "0");
	write_file(DEBUGFS "fail_page_alloc/verbose", "0");
	targets[0] = (int)CHECK_CALL(open("/proc/thread-self/fail-nth", O_RDWR));
	target_count = 1;
}

/*
 * A count that has reached 0 has struck. Reading our own uses it up by one, and
 * a worker may have gone.
 */
static void set_trap(bool armed)
{
	char text[16];

	for (unsigned int i = 0; i < target_count; i++) {
		if (!armed) {
			*text = '-';
			struck |= pread(targets[i], text, sizeof(text), 0) < 0 ? errno == EFAULT :
										 *text == '0';
		}
		snprintf(text, sizeof(text), "%u", armed ? nth : 0);
		while (write(targets[i], text, strlen(text)) < 0 && errno == EFAULT)
			;
	}
}

/* $TCAP_STRIDE leaves out some, for a quick run. */
static void fail_each_in_turn(bool (*attempt)(const void *arg), const void *arg)
{
	unsigned int stride = text_number(getenv("TCAP_STRIDE") ?: "1"), faults = 0;
	int64_t last_strike = now_ms();
	bool succeeded;

	for (nth = 1;; nth += struck ? stride : 0) {
		struck = false;
		succeeded = attempt(arg);
		if (!struck && succeeded)
			break;
		faults += struck;
		last_strike = struck ? now_ms() : last_strike;
		CHECK(now_ms() - last_strike < patience_ms());
	}
	fprintf(stderr, "# %u faults\n", faults);
	CHECK(faults);
}

/* The other side must then get @event. With no @primitive, time passes. */
struct step {
	enum side side;
	enum tcap_primitive event;
	const char *primitive;
	const char *rest;
};

struct script {
	bool in_workers;
	const struct step *steps;
};

static struct party *parties[2];

/* A failed request has changed nothing, so the same one must then succeed. */
static bool make_request(const struct step *step, unsigned long long handle)
{
	struct party *party = parties[step->side];

	if (party_request(party, step->primitive, handle, step->rest) >= 0)
		return true;
	if (errno != ENOMEM && errno != EFAULT)
		return false;
	if (party_request(party, step->primitive, handle, step->rest) >= 0)
		return true;
	CHECK(errno != ESTALE && errno != EEXIST && errno != ENOMEM);
	return false;
}

/* If the test is to allocate it reads the link; else it leaves that to a worker. */
static bool await_event(const struct script *script, const struct step *step)
{
	struct party *party = parties[!step->side];

	for (int tries = 0; tries < 20; tries++) {
		if (script->in_workers)
			usleep(40000);
		if (party_receive(party, script->in_workers ? 0 : 40))
			return last_event.msg.type == step->event;
	}
	return false;
}

static bool run_steps(const struct script *script)
{
	unsigned long long handles[2] = {};

	for (const struct step *step = script->steps; step->event; step++) {
		unsigned long long next = parties[step->side]->next_handle;

		if (step->primitive && !make_request(step, handles[step->side]))
			return false;
		handles[step->side] = handles[step->side] ?: next;
		if (!await_event(script, step))
			return false;
		handles[!step->side] = last_event.msg.dialogue;
	}
	return true;
}

static bool run_script(const void *arg)
{
	const struct script *script = arg;
	bool completed;

	await_side(SIDE_A);
	await_side(SIDE_B);
	if (script->in_workers)
		aim_at_workers();
	set_trap(true);
	completed = run_steps(script);
	set_trap(false);
	for (int side = SIDE_A; side <= SIDE_B; side++)
		party_finish(parties[side]);
	for (int side = SIDE_A; side <= SIDE_B; side++)
		CHECK_CALL(listen(parties[side]->fd, 0));
	return completed;
}

static void fail_script(bool in_workers, const struct step *steps)
{
	aim_at_self();
	start_both_sides("guard-timer=1000 reassembly-timer=200");
	for (int side = SIDE_A; side <= SIDE_B; side++)
		parties[side] = party_new(side);
	/* Each side announces its subsystem. */
	await_counter("sccp_rx_management", 2);
	fail_each_in_turn(run_script, &(struct script){ in_workers, steps });
}

static const struct step exchange[] = {
	{ SIDE_A, TCAP_BEGIN, "begin", "; context " CONTEXT "; " INVOKE },
	{ SIDE_B, TCAP_END, "end", "; result 1" },
	{}
};

/* Segments, more invocations than fit inline, a stored reject, a timeout and an abort. */
static const struct step conversation[] = {
	{ SIDE_A, TCAP_BEGIN, "begin",
	  "; " INVOKE " data=04{00*400}; invoke 2 code=1; invoke 3 code=1" },
	{ SIDE_B, TCAP_CONTINUE, "continue", "; result 9; " INVOKE " timeout=50" },
	{ SIDE_A, TCAP_LOCAL },
	{ SIDE_A, TCAP_CONTINUE, "continue", "" },
	{ SIDE_B, TCAP_U_ABORT, "u-abort", "" },
	{}
};

NODE_TEST(exchange_in_the_application)
{
	fail_script(false, exchange);
}

NODE_TEST(exchange_in_workers)
{
	fail_script(true, exchange);
}

NODE_TEST(conversation_in_the_application)
{
	fail_script(false, conversation);
}

NODE_TEST(conversation_in_workers)
{
	fail_script(true, conversation);
}

static bool open_and_close(const void *arg)
{
	struct sockaddr_tcap name = socket_name("a/ssn=7");
	int fd, family = tcap_family();
	bool succeeded;

	build_request(&last_request, "begin to=pc=1,ssn=9");
	set_trap(true);
	fd = socket(family, SOCK_DGRAM, 0);
	succeeded = !bind(fd, (struct sockaddr *)&name, sizeof(name)) && !listen(fd, 0) &&
		    try_send(fd, &last_request, 0) > 0;
	close(fd);
	set_trap(false);
	nl_check("network name=a sockets=0 dialogues=0");
	return succeeded;
}

NODE_TEST(the_life_of_a_socket)
{
	aim_at_self();
	start_both_sides("");
	fail_each_in_turn(open_and_close, NULL);
}

/* The pages come in, and every copy to them fails all the same. */
NODE_TEST(a_receive_gives_up_on_a_buffer_that_keeps_faulting)
{
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6"), status;
	pid_t child;

	peer_tcap(peer, WIRE_UNI);
	await_ready(fd, POLLIN, "the event");
	write_file(DEBUGFS "fail_usercopy/verbose", "0");
	write_file(DEBUGFS "fail_usercopy/task-filter", "Y");
	write_file(DEBUGFS "fail_usercopy/times", "1000");
	write_file(DEBUGFS "fail_usercopy/probability", "100");
	child = start_child();
	if (!child) {
		write_file("/proc/self/make-it-fail", "1");
		_exit(read(fd, last_event.bytes, TCAP_MSG_MAX) < 0 ? errno : 0);
	}
	CHECK_CALL(waitpid(child, &status, 0));
	write_file(DEBUGFS "fail_usercopy/probability", "0");
	write_file(DEBUGFS "fail_usercopy/times", "-1");
	CHECK_EQ(EFAULT, WEXITSTATUS(status));
	expect(fd, "uni; " INVOKE);
}

static bool reconnect(const void *arg)
{
	nl("link set a disabled=1");
	nl_await("link name=b state=listening");
	aim_at_workers();
	set_trap(true);
	nl("link set a disabled=0");
	await_side(SIDE_A);
	await_side(SIDE_B);
	set_trap(false);
	return true;
}

NODE_TEST(a_link_comes_up_whatever_fails)
{
	aim_at_self();
	start_both_sides("");
	for (int side = SIDE_A; side <= SIDE_B; side++) {
		nl("link set %c heartbeat=500 rto-max=300", 'a' + side);
		nl("as set %c recovery-timer=0", 'a' + side);
	}
	fail_each_in_turn(reconnect, NULL);
}

struct change {
	const char *request;
	const char *effect;
	const char *undo;
};

static bool make_change(const void *arg)
{
	const struct change *change = arg;
	int error;

	nl_surround_send(set_trap);
	error = nl_try("%s", change->request) ? errno : 0;
	nl_surround_send(NULL);
	/* ENOBUFS is netlink's word for an acknowledgment that it could not send. */
	if (error && error != ENOBUFS)
		CHECK_EQ(0, nl_count("%s", change->effect));
	if (error && nl_count("%s", change->effect) == 0)
		nl("%s", change->request);
	nl_check("%s", change->effect);
	nl("%s", change->undo);
	return !error;
}

NODE_TEST(a_change_of_configuration_is_all_or_nothing)
{
	static const struct change changes[] = {
		{ "network new n point-code=1", "network name=n", "network del n" },
		{ "network set core relay=1", "network relay=1", "network set core relay=0" },
		{ "link new l2 listen=1 local-port=3000 remote-addr=::1", "link name=l2",
		  "link del l2" },
		{ "as new second link=l1 context=7", "as name=second", "as del second" },
		{ "route new pc=999 as=peer", "route pc=999", "route del pc=999 as=peer" },
		{ "gtt new prefix=49 target=pc=1", "gtt prefix=49", "gtt del prefix=49" },
		{ "prefix new digits=49 set=s", "prefix", "prefix del digits=49 set=s" },
		{ "screen new number=1 ssn=9 action=drop", "screen", "screen del number=1" },
	};

	aim_at_self();
	start_node("");
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		check_context("%s", changes[i].request);
		fail_each_in_turn(make_change, &changes[i]);
	}
}
