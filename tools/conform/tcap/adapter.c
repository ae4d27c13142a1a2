// SPDX-License-Identifier: GPL-2.0
#include "adapter.h"
#include "conform/util.h"

#define BLANKS		" \t"
#define CHATTER_MS	1000	/* for which comments may go on beyond a deadline */

static __printf(2, 3) bool fail(struct adapter *adapter, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	adapter->error = adapter->error ?: must_vformat(format, args);
	va_end(args);
	return false;
}

const char *adapter_after(const char *line, const char *word)
{
	size_t len = strlen(word);

	if (strncasecmp(line, word, len) || !strchr(BLANKS, line[len]))
		return NULL;
	return line + len + strspn(line + len, BLANKS);
}

/* The next that is neither empty nor a comment, or NULL. @peer may be NULL. */
static const char *next_line(struct adapter *adapter, struct peer *peer, int64_t deadline)
{
	struct process *process = &adapter->process;
	char *line;

	for (bool last = false; !last && !adapter->error;) {
		last = monotonic_ms() > deadline;
		while ((line = process_read(process, 0))) {
			adapter->lines++;
			line[strcspn(line, "\r")] = '\0';
			line += strspn(line, BLANKS);
			if (*line && *line != '#')
				return line;
			if (monotonic_ms() > deadline + CHATTER_MS)
				return NULL;
		}
		if (process->ended)
			fail(adapter, "the adapter has ended, or said a line of over %d octets",
			     PROCESS_LINE_MAX);
		else if (peer)
			peer_idle(peer, process->console, deadline);
		else
			poll_until(&(struct pollfd){ process->console, POLLIN }, 1, deadline);
	}
	return NULL;
}

bool adapter_open(struct adapter *adapter, const char *command, unsigned int timeout_ms)
{
	char *const argv[] = { "/bin/sh", "-c", (char *)command, NULL };
	int err = process_start(&adapter->process, argv, NULL, 0);
	const char *line, *rest;

	adapter->next_number = 1;
	if (err) {
		adapter->process.pid = 0;
		return fail(adapter, "%s", strerror(err));
	}
	line = next_line(adapter, NULL, monotonic_ms() + timeout_ms);
	if (!line)
		return fail(adapter, "no hello within %u ms", timeout_ms);
	rest = adapter_after(line, "hello");
	rest = rest ? adapter_after(rest, ADAPTER_VERSION) : NULL;
	if (!rest)
		return fail(adapter, "it says \"%.80s\", not \"hello %s\"", line, ADAPTER_VERSION);
	adapter->greeting = must_copy(rest);
	return true;
}

void adapter_close(struct adapter *adapter, unsigned int timeout_ms)
{
	if (adapter->process.pid)
		process_stop(&adapter->process, timeout_ms);
	while (adapter->event_count)
		free(adapter_take(adapter));
	free(adapter->greeting);
	free(adapter->error);
}

static bool keep_event(struct adapter *adapter, const char *line)
{
	if (adapter->event_count == ADAPTER_EVENTS_MAX)
		return fail(adapter, "the adapter gives more than %d events at once",
			    ADAPTER_EVENTS_MAX);
	adapter->events[adapter->event_count++] = must_copy(line);
	return true;
}

const char *adapter_ask(struct adapter *adapter, struct peer *peer, const char *command,
			int64_t deadline)
{
	const char *line;

	if (!adapter->error)
		process_write(&adapter->process, command);
	while ((line = next_line(adapter, peer, deadline)) && adapter_after(line, "event"))
		keep_event(adapter, line);
	if (!line)
		fail(adapter, "the adapter does not reply to \"%.80s\"", command);
	else if (!adapter_after(line, "ok") && !adapter_after(line, "failed") &&
		 !adapter_after(line, "cannot"))
		fail(adapter, "the adapter says \"%.80s\", which is no reply", line);
	return adapter->error ? NULL : line;
}

bool adapter_await(struct adapter *adapter, struct peer *peer, int64_t deadline)
{
	const char *line = adapter->event_count ? NULL : next_line(adapter, peer, deadline);

	if (line && !adapter_after(line, "event"))
		return fail(adapter, "the adapter says \"%.80s\", which is no event", line);
	return line ? keep_event(adapter, line) : !adapter->error;
}

char *adapter_take(struct adapter *adapter)
{
	char *line = adapter->events[0];

	if (!adapter->event_count)
		return NULL;
	memmove(adapter->events, adapter->events + 1, --adapter->event_count * sizeof(line));
	return line;
}
