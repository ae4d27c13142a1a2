// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tcapctl/clock.h"
#include "tcapctl/failure.h"
#include "tcapctl/interrupt.h"
#include "tracefs.h"

#define PREFIX		"tcapctl-"
#define MARK		": tcap_"

/* "ip netns exec" hides the usual mount, so make one that is attached nowhere. */
static int open_root(void)
{
	int context, root = open("/sys/kernel/tracing", O_DIRECTORY | O_CLOEXEC);

	if (root >= 0 && !faccessat(root, "instances", F_OK, 0))
		return root;
	if (root >= 0)
		close(root);
	context = fsopen("tracefs", FSOPEN_CLOEXEC);
	if (context < 0)
		return -1;
	root = fsconfig(context, FSCONFIG_CMD_CREATE, NULL, NULL, 0) ?:
	       fsmount(context, FSMOUNT_CLOEXEC, 0);
	close(context);
	return root;
}

/* A killed run leaves its instance tracing, and the module slower for it. */
static void remove_leftovers(int root)
{
	DIR *dir = fdopendir(openat(root, "instances", O_DIRECTORY | O_CLOEXEC));
	const struct dirent *entry;

	if (!dir)
		return;
	while ((entry = readdir(dir)))
		if (!strncmp(entry->d_name, PREFIX, strlen(PREFIX)) &&
		    kill(strtol(entry->d_name + strlen(PREFIX), NULL, 10), 0) && errno == ESRCH)
			unlinkat(dirfd(dir), entry->d_name, AT_REMOVEDIR);
	closedir(dir);
}

static int set(const struct tracefs *trace, const char *path, const char *text)
{
	int fd = openat(trace->dir, path, O_WRONLY | O_TRUNC | O_CLOEXEC), err = 0;

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		err = complain(errno, "tracefs: %s: %m", path);
	if (fd >= 0)
		close(fd);
	return err;
}

static int start(struct tracefs *trace, const char *const *events)
{
	const char *const *first = events;
	struct stat namespace;
	char text[64];
	int err;

	if (stat("/proc/self/ns/net", &namespace))
		return complain(errno, "/proc/self/ns/net: %m");
	trace->pipe = openat(trace->dir, "trace_pipe", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (trace->pipe < 0)
		return complain(errno, "tracefs: trace_pipe: %m");
	snprintf(text, sizeof(text), "netns == %llu", (unsigned long long)namespace.st_ino);
	err = set(trace, "trace_clock", "mono") ?: set(trace, "buffer_percent", "0") ?:
	      set(trace, "options/context-info", "1") ?: set(trace, "events/tcap/filter", text);
	for (; !err && *events; events++) {
		snprintf(text, sizeof(text), "events/tcap/tcap_%s/enable", *events);
		/* After an upgrade, a module without the newest may still be loaded. */
		if (events == first || !faccessat(trace->dir, text, F_OK, 0))
			err = set(trace, text, "1");
	}
	trace->epoch = clock_now() - now_ns();
	return err;
}

int tracefs_open(struct tracefs *trace, const char *const *events)
{
	int err;

	*trace = (struct tracefs){ open_root(), -1, -1 };
	if (trace->root < 0)
		return complain(errno, "tracing needs root and tracefs: %m");
	remove_leftovers(trace->root);
	snprintf(trace->name, sizeof(trace->name), "instances/" PREFIX "%d", getpid());
	if (!mkdirat(trace->root, trace->name, 0700))
		trace->dir = openat(trace->root, trace->name, O_DIRECTORY | O_CLOEXEC);
	err = trace->dir < 0 ? complain(errno, "tracefs: %s: %m", trace->name) :
			       start(trace, events);
	if (err)
		tracefs_close(trace);
	return err;
}

void tracefs_close(struct tracefs *trace)
{
	close(trace->pipe);
	close(trace->dir);
	unlinkat(trace->root, trace->name, AT_REMOVEDIR);
	close(trace->root);
}

static char *next_line(struct tracefs *trace)
{
	for (;;) {
		char *line = trace->buf + trace->start;
		char *end = memchr(line, '\n', trace->len - trace->start);
		ssize_t got;

		if (end) {
			*end = '\0';
			trace->start = end + 1 - trace->buf;
			return line;
		}
		trace->len = MIN(trace->len - trace->start, TRACE_LINE_MAX);
		memmove(trace->buf, line, trace->len);
		trace->start = 0;
		if (!interrupt_wait(trace->pipe))
			return NULL;
		got = read(trace->pipe, trace->buf + trace->len, sizeof(trace->buf) - trace->len);
		if (got < 0 && errno != EAGAIN && errno != EINTR)
			return NULL;
		trace->len += MAX(got, 0);
	}
}

/* "task-1 [000] ..... 12.345678: tcap_link: netns=1 network=..." The task's name is anything. */
static bool parse_line(const struct tracefs *trace, char *line, struct trace_event *event)
{
	char *mark = NULL, *pos;

	for (pos = line; (pos = strstr(pos, MARK)); pos++)
		mark = pos;
	pos = mark ? strstr(mark, ": netns=") : NULL;
	if (!pos)
		return false;
	*pos = '\0';
	*mark = '\0';
	event->name = mark + strlen(MARK);
	event->fields = strchrnul(pos + 2, ' ');
	event->time = trace->epoch + strtod(strrchr(line, ' ') ?: line, NULL) * NS_PER_S;
	return true;
}

bool tracefs_next(struct tracefs *trace, struct trace_event *event)
{
	char *line;

	while ((line = next_line(trace))) {
		if (parse_line(trace, line, event))
			return true;
		if (!strncmp(line, "CPU:", 4) && strstr(line, "[LOST"))
			fputs("tcapctl: events came too fast, and some were lost\n", stderr);
	}
	return false;
}
