// SPDX-License-Identifier: GPL-2.0
/*
 * Services that are killed a hundred times under load. The peer must get each answer
 * once and in its turn, and no abort. TCAP_SEED repeats the choice of moments.
 */

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>

#include "kernel/party.h"
#include "kernel/test.h"

#define WINDOW		32
#define TO_SERVICE	"to=pc=2,ssn=6"

/* Dialogue n adds n + step at each step, and what makes an INTEGER of four octets. */
struct call {
	unsigned int number;
	unsigned int step;
	uint32_t total;
};

static struct call calls[WINDOW];
static unsigned int begun, completed, steps;
static bool echoing;

static void send_step(int fd, const char *head, struct call *call)
{
	uint32_t added = 0x1000000 + call->number + ++call->step;

	call->total += added;
	request(fd, "%s; invoke %u code=%d timeout=" AN_HOUR " data=02{%08x}", head, call->step,
		call->step == steps ? 2 : 1, added);
}

static void begin_call(int fd, struct call *call)
{
	*call = (struct call){ .number = ++begun };
	send_step(fd, str("begin " TO_SERVICE " cookie=%td", call - calls + 1), call);
}

static void take_answer(int fd, bool go_on)
{
	unsigned long long handle = next_event(fd);
	struct call *call = &calls[last_event.msg.cookie - 1];
	bool last = call->step == steps;

	check_string(str("%s %llu cookie=%td%s; result %u code=%d data=0204%08x",
			 last ? "end" : "continue", handle, call - calls + 1, last ? " final" : "",
			 call->step, last ? 2 : 1, call->total), event_text(&last_event));
	completed += last;
	if (!last)
		send_step(fd, str("continue %llu", handle), call);
	else if (go_on)
		begin_call(fd, call);
}

static pid_t start_service(char *const *command)
{
	pid_t child = start_child();

	if (!child) {
		CHECK(freopen("/dev/null", "w", stderr));
		CHECK_CALL(execvp(command[0], command));
	}
	nl_await("socket network=b listening=1");
	return child;
}

static pid_t parent_of(const char *process)
{
	FILE *file = fopen(str("/proc/%s/stat", process), "r");
	char line[128] = "", *name_end;

	if (file && !fgets(line, sizeof(line), file))
		line[0] = '\0';
	if (file)
		fclose(file);
	name_end = strrchr(line, ')');
	return name_end ? strtol(name_end + strlen(") S "), NULL, 10) : 0;
}

static pid_t find_child(pid_t parent, pid_t but)
{
	DIR *proc = opendir("/proc");
	const struct dirent *entry;
	pid_t child = 0;

	while (!child && (entry = readdir(proc))) {
		child = strtol(entry->d_name, NULL, 10);
		if (child && (child == but || parent_of(entry->d_name) != parent))
			child = 0;
	}
	closedir(proc);
	return child;
}

static pid_t next_worker(pid_t parent, pid_t last)
{
	pid_t worker;

	WAIT_UNTIL((worker = find_child(parent, last)));
	return worker;
}

static void kill_under_load(char *const *command)
{
	struct dice dice = dice_seed(0);
	pid_t parent, worker = 0;
	int fd;

	start_both_sides("");
	parent = start_service(command);
	fd = app_client("a/ssn=8");
	for (int i = 0; i < WINDOW; i++)
		begin_call(fd, &calls[i]);

	/* Below a window of answers it may not even have started. Some kill must hit an event. */
	for (unsigned int kills = 0; kills < rounds(100) || !counter("tc_repeated"); kills++) {
		CHECK(kills < 10000);
		worker = next_worker(parent, worker);
		for (unsigned int answers = roll(&dice, 2 * WINDOW); answers; answers--)
			take_answer(fd, true);
		usleep(roll(&dice, 500));
		if (!echoing && !roll(&dice, 10))
			CHECK_CALL(kill(parent, SIGHUP));
		else
			CHECK_CALL(kill(worker, SIGKILL));
	}
	while (completed < begun)
		take_answer(fd, false);

	dprintf(STDOUT_FILENO, "# %u dialogues, %llu events repeated\n", begun,
		(unsigned long long)counter("tc_repeated"));
	CHECK_EQ(begun * steps, counter("tc_tx_result"));
	CHECK_EQ(0, counter("tc_tx_abort") + counter("drop_tc_unknown_id"));
	nl_await("socket network=b dialogues=0 unsettled=0 queued=0");
	next_worker(parent, worker);
	CHECK_CALL(kill(parent, SIGTERM));
	await_child(parent);
}

NODE_TEST(a_service_of_five_steps_under_tcap_keep)
{
	steps = 5;
	kill_under_load((char *[]){ "tcap-keep", "example-tally", "b", "ssn=6", NULL });
}

NODE_TEST(tcap_echo_with_its_own_parent)
{
	steps = 1;
	echoing = true;
	kill_under_load((char *[]){ "tcap-echo", "--restart", "--network", "b", NULL });
}
