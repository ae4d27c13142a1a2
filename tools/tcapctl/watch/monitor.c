// SPDX-License-Identifier: GPL-2.0
/* tcapctl monitor: follows the module's notifications. */
#include "tcapctl/clock.h"
#include "tcapctl/commands.h"
#include "tcapctl/failure.h"
#include "tcapctl/interrupt.h"

enum { MONITOR_NETWORK = 1, MONITOR_COUNT };

static const struct field monitor_fields[] = {
	{ "network", MONITOR_NETWORK, &type_name, "only this one" },
	{ "count", MONITOR_COUNT, &type_number, "stop after so many events", .min = 1 },
	{}
};

static const struct kind monitor_arguments = {
	"monitor", monitor_fields, "follow changes of networks, links, servers and destinations",
	"network core",
};

struct monitor {
	struct session *session;
	const char *network;
	__u64 left;
};

static const struct kind *kind_of(uint8_t cmd)
{
	const struct kind *kind;

	for (kind = kinds; kind < kinds + CONFIG_KINDS; kind++)
		if (cmd == kind->new_cmd || cmd == kind->del_cmd)
			return kind;
	return cmd == TCAP_CMD_STATUS ? &kinds[KIND_REPORT] : NULL;
}

static void print_event(const struct session *session, const struct view *view, bool deleted)
{
	struct json_object *json;

	if (session->json) {
		json = must(json_object_new_object());
		clock_set_json(json, clock_now());
		json_set_string(json, "event", deleted ? "delete" : "change");
		json_set_string(json, "object", view->kind->name);
		json_set(json, view->kind->name, view_json(view));
		json_print(json);
		return;
	}
	clock_print(clock_now());
	printf("%s%s ", deleted ? "deleted " : "", view->kind->name);
	if (deleted)
		print_object(stdout, view, PRINT_KEY);
	else
		print_object(stdout, view, session->details ? PRINT_ALL : PRINT_STATE);
	putchar('\n');
}

static int take_event(void *context, uint8_t cmd, struct attrs attrs)
{
	const struct kind *kind = kind_of(cmd);
	struct monitor *monitor = context;
	struct session *session = monitor->session;
	struct view view;
	int err = 0;

	/* A new network brings its notation for point codes. */
	if (cmd == TCAP_CMD_NETWORK_NEW) {
		config_free(&session->known);
		err = session_load(session, KIND_NETWORK);
	}
	if (!kind || !monitor->left ||
	    (*monitor->network &&
	     strcmp(monitor->network, attrs_string(attrs, kind->network_attr))))
		return err;
	view = config_view(&session->known, kind, attrs);
	print_event(session, &view, cmd == kind->del_cmd);
	monitor->left--;
	return err;
}

static int follow(struct monitor *monitor, struct kernel *events)
{
	int fd = kernel_subscribe(events);
	int err = fd < 0 ? fd : session_load(monitor->session, KIND_NETWORK);

	if (err)
		return err;
	interrupt_catch();
	fputs("tcapctl: monitoring\n", stderr);
	while (!err && monitor->left && interrupt_wait(fd)) {
		err = kernel_receive(events, take_event, monitor);
		if (err == -ENOBUFS) {
			failure_print();
			err = 0;
		}
	}
	return err;
}

static int monitor_run(struct session *session, char *const *words)
{
	struct monitor monitor = { session };
	struct kernel events = {};
	struct draft args;
	int err;

	err = parse_words(&monitor_arguments, PARSE_NEW, PC_FORMAT_ANY, words, &args);
	if (err)
		return err;
	monitor.network = attrs_string(draft_attrs(&args), MONITOR_NETWORK);
	monitor.left = attrs_number(draft_attrs(&args), MONITOR_COUNT, 0) ?: UINT64_MAX;
	err = follow(&monitor, &events);
	kernel_close(&events);
	return err;
}

const struct command monitor_command = { &monitor_arguments, monitor_run, "[KEYWORD VALUE]..." };
