// SPDX-License-Identifier: GPL-2.0
/* tcapctl stats: the counters, as text, JSON or Prometheus's exposition format. */

#include "common/escape.h"
#include "tcapctl/commands.h"
#include "tcapctl/failure.h"
#include "tcapctl/json.h"

enum { STATS_NETWORK = 1, STATS_LINK, STATS_ALL, STATS_FORMAT };
enum stats_format { FORMAT_TEXT, FORMAT_JSON, FORMAT_PROMETHEUS };

static const struct field stats_fields[] = {
	{ "network", STATS_NETWORK, &type_name, "only this network and its links" },
	{ "link", STATS_LINK, &type_name, "only this link" },
	{ "all", STATS_ALL, &type_flag, "in text, also the counters that are 0" },
	{ "format", STATS_FORMAT, &type_word, "json is the same as -j",
	  .words = WORDS("text", "json", "prometheus") },
	{}
};

static const struct kind stats_arguments = {
	"stats", stats_fields, "the counters of networks and links", "format prometheus",
};

struct collection {
	const char *network;
	const char *link;
	struct json_object *entries;
};

static bool is_wanted(const struct collection *c, const char *network, const char *link)
{
	return (!*c->network || !strcmp(c->network, network)) &&
	       (!*c->link || !strcmp(c->link, link));
}

static int collect(void *context, uint8_t cmd, struct attrs attrs)
{
	const char *network = attrs_string(attrs, TCAP_A_STATS_NETWORK);
	const char *link = attrs_string(attrs, TCAP_A_STATS_LINK);
	struct json_object *entry, *counters;
	const struct collection *c = context;
	const struct nlattr *nest;

	if (!is_wanted(c, network, link))
		return 0;
	entry = json_append(c->entries, json_object_new_object());
	json_set_string(entry, "network", network);
	json_set_string(entry, "link", *link ? link : NULL);
	counters = json_set(entry, "counters", json_object_new_object());
	for_each_attr(nest, attrs, TCAP_A_STATS_COUNTER) {
		struct attrs counter = attrs_inside(nest);

		json_set(counters, attrs_string(counter, TCAP_A_COUNTER_NAME),
			 json_object_new_uint64(nla_get_u64(attrs_find(counter,
								       TCAP_A_COUNTER_VALUE))));
	}
	return 0;
}

static void print_text(const struct json_object *entry, bool all)
{
	const char *link = json_string(entry, "link");

	printf("%s ", link ? "link" : "network");
	colour_print(stdout, COLOUR_BOLD, link ?: json_string(entry, "network"));
	putchar('\n');
	json_object_object_foreach(json_object_object_get(entry, "counters"), name, value) {
		__u64 count = json_object_get_uint64(value);

		if (!count && !all)
			continue;
		printf("%16llu  ", count);
		colour_print(stdout,
			     count && !strncmp(name, "drop_", 5) ? COLOUR_BAD : COLOUR_PLAIN, name);
		putchar('\n');
	}
}

static void print_label(char before, const char *name, const char *value)
{
	printf("%c%s=\"", before, name);
	escape_label(stdout, value);
	putchar('"');
}

static void print_family(const char *name, const char *type, const char *help)
{
	printf("# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void print_samples(const struct json_object *entries, const char *metric,
			  const char *counter, const char *reason)
{
	struct json_object *entry, *value;

	json_for_each(entry, entries) {
		if (!json_object_object_get_ex(json_object_object_get(entry, "counters"), counter,
					       &value))
			continue;
		fputs(metric, stdout);
		print_label('{', "network", json_string(entry, "network"));
		if (json_string(entry, "link"))
			print_label(',', "link", json_string(entry, "link"));
		if (reason)
			print_label(',', "reason", reason);
		printf("} %llu\n", (__u64)json_object_get_uint64(value));
	}
}

/* The samples of a metric must stand together. @model shows which counters there are. */
static void print_counters(const struct json_object *entries, const struct json_object *model)
{
	const struct json_object *counters = json_object_object_get(model, "counters");
	bool of_link = json_string(model, "link");
	char metric[TCAP_TEXT_SIZE], help[TCAP_TEXT_SIZE];
	struct json_object_iter counter;

	json_object_object_foreachC(counters, counter) {
		if (!strncmp(counter.key, "drop_", 5))
			continue;
		snprintf(metric, sizeof(metric), "tcap_%s%s_total", of_link ? "link_" : "",
			 counter.key);
		snprintf(help, sizeof(help), "The counter %s.", counter.key);
		print_family(metric, "counter", help);
		print_samples(entries, metric, counter.key, NULL);
	}
	if (of_link)
		return;
	print_family("tcap_drops_total", "counter", "What was not delivered or not sent.");
	json_object_object_foreachC(counters, counter)
		if (!strncmp(counter.key, "drop_", 5))
			print_samples(entries, "tcap_drops_total", counter.key, counter.key + 5);
}

static const struct gauge {
	const char *metric;
	const char *help;
	enum kind_id kind;
	int attr;
	uint32_t up;	/* if not 0, the gauge is whether the attribute is this */
} gauges[] = {
	{ "tcap_sockets", "Bound sockets.", KIND_NETWORK, TCAP_A_NETWORK_SOCKETS },
	{ "tcap_dialogues", "Open dialogues.", KIND_NETWORK, TCAP_A_NETWORK_DIALOGUES },
	{ "tcap_link_up", "1 if the link is active.", KIND_LINK, TCAP_A_LINK_STATE,
	  TCAP_LINK_ACTIVE },
	{ "tcap_link_queued_bytes", "What SCTP has not taken yet.", KIND_LINK, TCAP_A_LINK_QUEUED },
	{ "tcap_link_paths_down", "Paths that do not answer.", KIND_LINK, TCAP_A_LINK_PATHS_DOWN },
	{ "tcap_as_up", "1 if the server is active.", KIND_AS, TCAP_A_AS_STATE, TCAP_AS_ACTIVE },
};

static void print_gauge(const struct config *known, const struct collection *c,
			const struct gauge *gauge)
{
	const struct item *item;
	bool first = true;

	for_each_item(item, known, gauge->kind) {
		uint32_t value = item_number(item, gauge->attr);

		if (!is_wanted(c, item_network(item),
			       gauge->kind == KIND_LINK ? item_name(item) : ""))
			continue;
		if (first)
			print_family(gauge->metric, "gauge", gauge->help);
		first = false;
		fputs(gauge->metric, stdout);
		print_label('{', "network", item_network(item));
		if (gauge->kind != KIND_NETWORK)
			print_label(',', item->kind->name, item_name(item));
		printf("} %u\n", gauge->up ? value == gauge->up : value);
	}
}

static void print_rules(const struct config *known, const struct collection *c, int attr,
			const char *metric, const char *help)
{
	const struct item *rule;
	bool first = true;

	for_each_item(rule, known, KIND_SCREEN) {
		if (!is_wanted(c, item_network(rule), ""))
			continue;
		if (first)
			print_family(metric, "counter", help);
		first = false;
		fputs(metric, stdout);
		print_label('{', "network", item_network(rule));
		printf(",rule=\"%u\"", item_number(rule, TCAP_A_SCREEN_NUMBER));
		print_label(',', "action",
			    word_of(action_words, item_number(rule, TCAP_A_SCREEN_ACTION)));
		printf("} %llu\n", (__u64)nla_get_u64(attrs_find(item_attrs(rule), attr)));
	}
}

static int print_prometheus(struct session *session, const struct collection *c)
{
	int err = config_load_first(&session->known, &session->kernel, KIND_AS + 1) ?:
		  session_load(session, KIND_SCREEN);
	bool printed[2] = {};
	struct json_object *entry;
	size_t i;

	if (err)
		return err;
	json_for_each(entry, c->entries) {
		bool of_link = json_string(entry, "link");

		if (!printed[of_link])
			print_counters(c->entries, entry);
		printed[of_link] = true;
	}
	for (i = 0; i < ARRAY_SIZE(gauges); i++)
		print_gauge(&session->known, c, &gauges[i]);
	print_rules(&session->known, c, TCAP_A_SCREEN_MATCHED, "tcap_screen_matches_total",
		    "Messages that a screen rule matched.");
	print_rules(&session->known, c, TCAP_A_SCREEN_REFUSED, "tcap_screen_refusals_total",
		    "Messages that a screen rule refused.");
	return 0;
}

static int print_stats(struct session *session, const struct collection *c, struct attrs args)
{
	enum stats_format format = attrs_number(args, STATS_FORMAT, session->json);
	struct json_object *entry;

	if (!json_object_array_length(c->entries) && (*c->network || *c->link))
		return complain(ENOENT, "no such %s", *c->link ? "link" : "network");
	if (format == FORMAT_PROMETHEUS)
		return print_prometheus(session, c);
	session->json = format == FORMAT_JSON;
	json_for_each(entry, c->entries) {
		if (session->json)
			session_list(session, json_object_get(entry));
		else
			print_text(entry, session->details || attrs_number(args, STATS_ALL, 0));
	}
	session_end_list(session);
	return 0;
}

static int stats_run(struct session *session, char *const *words)
{
	struct collection c;
	struct draft args;
	int err;

	words += *words && !strcasecmp(*words, "show");
	err = parse_words(&stats_arguments, PARSE_NEW, PC_FORMAT_ANY, words, &args);
	if (err)
		return err;
	c = (struct collection){
		attrs_string(draft_attrs(&args), STATS_NETWORK),
		attrs_string(draft_attrs(&args), STATS_LINK),
		must(json_object_new_array()),
	};
	err = kernel_dump(&session->kernel, TCAP_CMD_STATS_GET, collect, &c) ?:
	      print_stats(session, &c, draft_attrs(&args));
	json_object_put(c.entries);
	return err;
}

const struct command stats_command = { &stats_arguments, stats_run, "[KEYWORD VALUE]..." };
