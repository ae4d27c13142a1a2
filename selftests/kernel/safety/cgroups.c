// SPDX-License-Identifier: GPL-2.0
/* Whose memory it all is, and what happens at that cgroup's limits. */

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "kernel/flood.h"
#include "kernel/test.h"

#define CGROUPS	"/sys/fs/cgroup"

static char *group;

/* The number after @key in one of the group's files. */
static long long figure(const char *name, const char *key)
{
	FILE *file = fopen(str("%s/%s", group, name), "r");
	char line[64];

	do {
		CHECK(file && fgets(line, sizeof(line), file));
	} while (strncmp(line, key, strlen(key)));
	fclose(file);
	return strtoll(line + strlen(key), NULL, 10);
}

static long long usage(void)
{
	return figure("memory.current", "");
}

static void set_limit(const char *name, const char *value)
{
	write_file(str("%s/%s", group, name), value);
}

static pid_t start_member(void)
{
	pid_t child = start_child();

	if (!child)
		write_file(str("%s/cgroup.procs", group), "0");
	return child;
}

/* A listener on SSN 6, whose cgroup is left without a process. */
static int bind_in_cgroup(void)
{
	int fd = app_socket();
	pid_t child;

	group = strdup(str(CGROUPS "/tcap-test-%d", getpid()));
	write_file(CGROUPS "/cgroup.subtree_control", "+memory");
	CHECK_CALL(mkdir(group, 0755));
	child = start_member();
	if (!child)
		_exit(try_bind(fd, "ssn=6") || listen(fd, 0));
	await_child(child);
	return fd;
}

NODE_TEST(memory_is_charged_to_the_cgroup_that_bound_the_socket)
{
	struct peer *peer = start_node("");
	unsigned int refused, sent = 2000;
	int fd = bind_in_cgroup();
	long long before, full;

	/* A cgroup charges ahead in batches of 256 KiB for each CPU. */
	before = usage();
	CHECK_EQ(0, flood_begins(peer, sent));
	full = usage();
	CHECK(full > before + sent * 256);

	set_limit("memory.max", str("%lld", full));
	for (refused = 0; !refused; sent += BURST)
		refused = flood_begins(peer, BURST);
	CHECK(usage() <= full);
	CHECK_EQ(refused, counter("drop_no_memory"));
	check_other_subsystem(peer);

	/* The end of a dialogue needs no memory. */
	nl("dialogue del socket=1 handle=2");
	peer_read_tcap(peer);
	for (; sent > refused; sent--)
		expect(fd, "begin *");
	expect(fd, "p-abort 2 reason=operator final local");
	nl("route del pc=1 as=peer");
	close(fd);
	WAIT_UNTIL(usage() < full / 2);
	CHECK_CALL(rmdir(group));
}

/* The cgroup counts an event whenever it holds a charge up. */
NODE_TEST(memory_high_throttles_no_reader_of_the_link)
{
	struct peer *peer = start_node("");
	long long throttled;

	bind_in_cgroup();
	set_limit("memory.high", "4096");
	throttled = figure("memory.events", "high ");
	for (int i = 0; i < 30; i++) {
		CHECK_EQ(0, flood_begins(peer, BURST));
		CHECK_EQ(throttled, figure("memory.events", "high "));
	}
	CHECK(usage() > 1 << 20);
	CHECK_CALL(rmdir(group));
}

NODE_TEST(a_cgroup_that_is_full_of_cache_makes_room)
{
	const size_t size = 16 << 20;
	struct peer *peer = start_node("");
	pid_t child;
	void *cache;

	bind_in_cgroup();
	child = start_member();
	if (!child) {
		cache = mmap(NULL, size, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
		CHECK_CALL(madvise(memset(cache, 1, size), size, MADV_FREE));
		raise(SIGSTOP);
	}
	CHECK_CALL(waitpid(child, NULL, WUNTRACED));
	set_limit("memory.max", str("%lld", usage()));

	CHECK_EQ(0, flood_begins(peer, 2000));
	CHECK(figure("memory.events", "max ") && !figure("memory.events", "oom_kill "));
	kill_child(child);
	CHECK_CALL(rmdir(group));
}

/* Lowering a limit gives back what the cgroup has charged ahead for this CPU. */
static long long exact_usage(void)
{
	set_limit("memory.high", "0");
	set_limit("memory.high", "max");
	return usage();
}

/* An incoming dialogue gets its ID, and nothing else, with the first Continue. */
NODE_TEST(the_table_of_transaction_ids_is_charged)
{
	const unsigned int count = 4096;
	struct peer *peer = start_node("");
	int fd = bind_in_cgroup();
	long long before, now;

	run_on_cpu(0);
	for (unsigned int i = 0; i < count; i += 512) {
		CHECK_EQ(0, flood_begins(peer, 512));
		while (try_receive(fd, MSG_DONTWAIT) > 0)
			;
	}
	do {
		before = exact_usage();
		usleep(100000);
		now = exact_usage();
	} while (now != before);

	for (unsigned int i = 1; i <= count; i++) {
		request(fd, "continue %u", 2 * i);
		peer_read(peer);
	}
	CHECK(exact_usage() >= before + count * (long long)sizeof(void *) / 2);
	nl("route del pc=1 as=peer");
	CHECK_CALL(rmdir(group));
}
