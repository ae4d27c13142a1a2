// SPDX-License-Identifier: GPL-2.0
/* tcapctl status: what is up, and why something is not, on one screen. */
#include <unistd.h>

#include "health.h"
#include "tcapctl/commands.h"
#include "tcapctl/failure.h"
#include "tcapctl/json.h"

#define ROWS_MAX	4	/* of each kind in a network, without -d */
#define POLL_US		50000
#define NAME_COLUMNS	15
#define STATE_COLUMNS	11

enum { STATUS_NETWORK = 1, STATUS_WAIT };

static const struct field status_fields[] = {
	{ "network", STATUS_NETWORK, &type_name, "only this one" },
	{ "wait", STATUS_WAIT, &type_time, "first wait this long for all to be well" },
	{}
};

static const struct kind status_arguments = {
	"status", status_fields, "what is up, and why something is not", "wait 30s",
};

static const struct section {
	enum kind_id kind;
	const char *label;
	const char *key;
	int state;	/* the attributes of the second and third columns */
	int detail;
} sections[] = {
	{ KIND_LINK, "link", "links", TCAP_A_LINK_STATE, TCAP_A_LINK_REMOTE_ADDR },
	{ KIND_AS, "as", "servers", TCAP_A_AS_STATE, TCAP_A_AS_ACTIVE_LINK },
	{ KIND_ROUTE, "route", "routes", TCAP_A_ROUTE_STATUS, TCAP_A_ROUTE_AS },
	{ KIND_REPORT, "dest", "destinations", TCAP_A_STATUS_STATUS },
	{ KIND_SOCKET, "socket", "sockets", 0, TCAP_A_SOCKET_ADDR },
	{}
};

static bool is_in(const struct item *item, const char *network)
{
	return !*network || !strcmp(item_network(item), network);
}

static unsigned int count_problems(const struct config *config, const char *network)
{
	const struct section *section;
	const struct item *item;
	unsigned int count = 0;

	for_each_item(item, config, KIND_NETWORK)
		count += is_in(item, network) && health_problem(config, item);
	for (section = sections; section->label; section++)
		for_each_item(item, config, section->kind)
			count += is_in(item, network) && health_problem(config, item);
	return count;
}

static int look(struct session *session, const char *name)
{
	const struct section *section;
	const struct item *network;
	int err;

	config_free(&session->known);
	err = session_load(session, KIND_NETWORK);
	if (!err && *name)
		err = config_require(&session->known, KIND_NETWORK, name, &network);
	if (!err && !session->known.lists[KIND_NETWORK].count)
		err = complain(ENODEV, "there is no network; add one with \"network add\"");
	for (section = sections; section->label && !err; section++)
		err = session_load(session, section->kind);
	return err;
}

static void print_name(const struct view *view)
{
	bool is_route = view->kind == &kinds[KIND_ROUTE];
	bool is_report = view->kind == &kinds[KIND_REPORT];
	uint32_t ssn = is_report ? attrs_number(view->attrs, TCAP_A_STATUS_SSN, 0) : 0;
	uint32_t wildcard = 0;
	char text[TCAP_TEXT_SIZE];
	int width;

	if (is_route || is_report)
		wildcard = attrs_number(view->attrs, is_route ? (int)TCAP_A_ROUTE_WILDCARD :
								(int)TCAP_A_STATUS_WILDCARD, 0);
	width = printf("%s", wildcard == WILDCARD_ALL ? "default" :
		       view_values(view, view->kind->fields->attr, text));
	if (wildcard && wildcard != WILDCARD_ALL)
		width += printf(" wildcard %u", wildcard);
	if (ssn)
		width += printf(" ssn %u", ssn);
	printf("%*s ", MAX(NAME_COLUMNS - width, 0), "");
}

static void print_report(const struct view *view)
{
	uint32_t level = attrs_number(view->attrs, TCAP_A_STATUS_LEVEL, 0);
	const char *as = attrs_string(view->attrs, TCAP_A_STATUS_AS);

	printf("says %s%s", *as ? "as " : "its SCCP", as);
	if (level)
		printf(", congested at level %u", level);
}

static void print_problem(const char *problem)
{
	if (!problem)
		return;
	printf("%9s", "");
	colour_print(stdout, COLOUR_BAD, problem);
	putchar('\n');
}

static void print_row(const struct config *config, const struct section *section,
		      const struct item *item, const char *problem)
{
	struct view view = item_view(config, item);
	char text[TCAP_TEXT_SIZE];
	const char *state;

	printf("  %-7s", section->label);
	print_name(&view);
	if (section->state)
		state = view_values(&view, section->state, text);
	else
		state = item_number(item, TCAP_A_SOCKET_LISTENING) ? "listening" : "bound";
	colour_print(stdout, section->state ? state_colour(state) : COLOUR_PLAIN, state);
	printf("%*s ", STATE_COLUMNS - (int)strlen(state), "");
	if (section->kind == KIND_LINK)
		printf("for %s, ", view_values(&view, TCAP_A_LINK_STATE_AGE, text));
	if (section->kind == KIND_REPORT)
		print_report(&view);
	else
		printf("%s %s", field_by_attr(view.kind->fields, section->detail)->keyword,
		       view_values(&view, section->detail, text));
	if (section->kind == KIND_LINK && item_number(item, TCAP_A_LINK_DISABLED))
		printf(", disabled");
	if (section->kind == KIND_AS &&
	    item_number(item, TCAP_A_AS_WAITING) == TCAP_WAITING_STANDBY)
		printf(", standing by");
	putchar('\n');
	print_problem(problem);
}

/* Those with a problem come first, in case not all fit. */
static void print_section(const struct session *session, const struct section *section,
			  const char *network)
{
	unsigned int rows = 0, hidden[2] = {};
	const struct item *item;
	const char *problem;
	int well;

	for (well = 0; well <= 1; well++) {
		for_each_item(item, &session->known, section->kind) {
			problem = health_problem(&session->known, item);
			if (!is_in(item, network) || well != !problem)
				continue;
			if (rows++ < ROWS_MAX || session->details)
				print_row(&session->known, section, item, problem);
			else
				hidden[well]++;
		}
	}
	if (rows > ROWS_MAX && !session->details)
		printf("  %-7sand %u more, %u with a problem; -d lists them\n", section->label,
		       hidden[0] + hidden[1], hidden[0]);
}

struct drops {
	const char *network;
	struct json_object *counters;
};

static int collect_drops(void *context, uint8_t cmd, struct attrs attrs)
{
	const struct drops *drops = context;
	const struct nlattr *nest;

	if (strcmp(attrs_string(attrs, TCAP_A_STATS_NETWORK), drops->network))
		return 0;
	for_each_attr(nest, attrs, TCAP_A_STATS_COUNTER) {
		const char *name = attrs_string(attrs_inside(nest), TCAP_A_COUNTER_NAME);
		__u64 count = nla_get_u64(attrs_find(attrs_inside(nest), TCAP_A_COUNTER_VALUE));

		if (count && (!strncmp(name, "drop_", 5) || !strcmp(name, "m3ua_unknown_peer")))
			json_set(drops->counters, name, json_object_new_uint64(count));
	}
	return 0;
}

static void print_network(const struct session *session, const struct item *network,
			  struct json_object *drops)
{
	struct view view = item_view(&session->known, network);
	const struct section *section;
	struct json_object_iter drop;
	char text[TCAP_TEXT_SIZE];

	printf("network ");
	colour_print(stdout, COLOUR_BOLD, item_name(network));
	printf(": %s, point code %s, dialogues %u\n",
	       word_of(variant_words, item_number(network, TCAP_A_NETWORK_VARIANT)),
	       view_values(&view, TCAP_A_NETWORK_POINT_CODE, text),
	       item_number(network, TCAP_A_NETWORK_DIALOGUES));
	print_problem(health_problem(&session->known, network));
	for (section = sections; section->label; section++)
		print_section(session, section, item_name(network));
	json_object_object_foreachC(drops, drop)
		printf("  %-7s%s %s\n", "count", drop.key, json_object_get_string(drop.val));
	if (*attrs_string(view.attrs, TCAP_A_NETWORK_STRANGER))
		printf("  %-7sthe last that no link expects was %s\n", "peer",
		       attrs_string(view.attrs, TCAP_A_NETWORK_STRANGER));
}

static struct json_object *network_json(const struct config *config, const struct item *network,
					struct json_object *drops)
{
	struct view view = item_view(config, network);
	struct json_object *json = must(json_object_new_object()), *list;
	const struct section *section;
	const struct item *item;

	json_set_string(json_set(json, "network", view_json(&view)), "problem",
			health_problem(config, network));
	json_set_number(json, "problems", count_problems(config, item_name(network)));
	for (section = sections; section->label; section++) {
		list = json_set(json, section->key, json_object_new_array());
		for_each_item(item, config, section->kind) {
			view = item_view(config, item);
			if (is_in(item, item_name(network)))
				json_set_string(json_append(list, view_json(&view)), "problem",
						health_problem(config, item));
		}
	}
	json_set(json, "drops", json_object_get(drops));
	return json;
}

static int show_network(struct session *session, const struct item *network)
{
	struct drops drops = { item_name(network), must(json_object_new_object()) };
	int err = kernel_dump(&session->kernel, TCAP_CMD_STATS_GET, collect_drops, &drops);

	if (!err && session->json)
		session_list(session, network_json(&session->known, network, drops.counters));
	else if (!err)
		print_network(session, network, drops.counters);
	json_object_put(drops.counters);
	return err;
}

static int status_run(struct session *session, char *const *words)
{
	const struct item *network;
	unsigned int problems;
	struct draft args;
	__u64 deadline;
	const char *name;
	int err;

	err = parse_words(&status_arguments, PARSE_NEW, PC_FORMAT_ANY, words, &args);
	if (err)
		return err;
	name = attrs_string(draft_attrs(&args), STATUS_NETWORK);
	deadline = now_ns() + attrs_number(draft_attrs(&args), STATUS_WAIT, 0) * NS_PER_MS;
	for (;; usleep(POLL_US)) {
		err = look(session, name);
		problems = count_problems(&session->known, name);
		if (err || !problems || now_ns() >= deadline)
			break;
	}
	for_each_item(network, &session->known, KIND_NETWORK)
		if (!err && is_in(network, name))
			err = show_network(session, network);
	if (err)
		return err;
	session_end_list(session);
	if (!session->json && problems)
		printf("%u problem%s\n", problems, problems > 1 ? "s" : "");
	else if (!session->json)
		puts("all is well");
	return problems ? EXIT_FAILURE : 0;
}

const struct command status_command = { &status_arguments, status_run, "[KEYWORD VALUE]..." };
