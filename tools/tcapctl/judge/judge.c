// SPDX-License-Identifier: GPL-2.0
/* tcapctl judge: what the screen rules would do with each message of a capture. */
#include "tcapctl/commands.h"
#include "tcapctl/config/config_file.h"
#include "tcapctl/decode/input.h"
#include "tcapctl/failure.h"
#include "trial.h"

#define RULES_PATHS_MAX	16

enum { JUDGE_RULES = 1, JUDGE_NETWORK, JUDGE_AS, JUDGE_LAYER };

static const struct field judge_fields[] = {
	{ "rules", JUDGE_RULES, &type_text, "a file or directory for apply (the module's rules)",
	  .list = RULES_PATHS_MAX },
	{ "network", JUDGE_NETWORK, &type_name, "needed if there are several" },
	{ "as", JUDGE_AS, &type_name, "where all came from (by the route to its OPC)" },
	LAYER_FIELD(JUDGE_LAYER),
	{}
};

static const struct kind judge_arguments = {
	"judge", judge_fields, "tell what screen rules would do with a capture",
	"carrier.pcap rules /etc/tcap", .network_attr = JUDGE_NETWORK,
};

struct judge {
	struct input input;
	struct session *session;
	size_t judged, refused;
	struct trial trial;
};

static void take_unitdata(struct dissector *d, struct json_object *message,
			  const struct sccp_msg *msg, u32 opc, u32 dpc)
{
	struct judge *judge = d->context;
	struct json_object *verdict = trial_judge(&judge->trial, msg, opc, dpc, judge->input.time);

	if (verdict)
		json_set(message, "verdict", verdict);
}

static void print_party(const struct json_object *sccp, const char *key)
{
	const struct json_object *addr = json_object_object_get(sccp, key);

	if (json_string(addr, "gt"))
		printf("gt=%s,", json_string(addr, "gt"));
	else if (json_string(addr, "pc"))
		printf("pc=%s,", json_string(addr, "pc"));
	printf("ssn=%s", json_string(addr, "ssn") ?: "none");
}

static void print_member(const struct json_object *verdict, const char *key, const char *keyword)
{
	if (json_string(verdict, key))
		printf(" %s %s", keyword, json_string(verdict, key));
}

static void print_verdict(size_t number, const struct json_object *message,
			  const struct json_object *verdict)
{
	const struct json_object *sccp = json_object_object_get(message, "sccp");
	const struct json_object *matched = json_object_object_get(verdict, "matched");
	const char *gap = " matched ";
	struct json_object *rule;

	printf("%llu ", json_number(message, "frame") ?: number);
	colour_print(stdout, json_number(verdict, "refused") ? COLOUR_BAD : COLOUR_GOOD,
		     json_string(verdict, "action"));
	print_member(verdict, "to_pc", "to-pc");
	print_member(verdict, "application", "application");
	print_member(verdict, "rule", "rule");
	printf("%s %s ", json_number(verdict, "unjudged") ? " unjudged" : "",
	       json_string(sccp, "cause") ? "returned" :
	       json_string(json_object_object_get(message, "tcap"), "type") ?: "unknown");
	print_party(sccp, "called");
	fputs(" <- ", stdout);
	print_party(sccp, "calling");
	print_member(verdict, "as", "as");
	print_member(verdict, "operation", "operation");
	json_for_each(rule, matched) {
		if (json_object_equal(rule, json_object_object_get(verdict, "rule")))
			continue;
		printf("%s%s", gap, json_object_get_string(rule));
		gap = ",";
	}
	putchar('\n');
}

static void take_message(struct input *input, struct json_object *message)
{
	const struct json_object *verdict = json_object_object_get(message, "verdict");
	struct judge *judge = (struct judge *)input;

	if (!verdict)
		return;
	judge->judged++;
	judge->refused += json_number(verdict, "refused");
	if (judge->session->json)
		session_list(judge->session, json_object_get(message));
	else
		print_verdict(input->tally.messages + 1, message, verdict);
}

/* Returns 0, -errno, or an exit status. */
static int load_rules(struct session *session, struct attrs args, struct config_files *files)
{
	char *paths[RULES_PATHS_MAX + 1] = {};
	size_t count = 0;
	const struct nlattr *path;
	int err;

	for_each_attr(path, args, JUDGE_RULES)
		paths[count++] = nla_data(path);
	if (*paths)
		return config_files_read(files, paths) ? 0 : EXIT_USAGE;
	files->config.normalised = true;
	err = config_load_first(&files->config, &session->kernel, CONFIG_KINDS);
	config_index(&files->config);
	if (err == -EAFNOSUPPORT)
		return misuse(EINVAL, "the module is not loaded; name a file with \"rules\"");
	return err;
}

static int prepare(struct judge *judge, struct attrs args)
{
	struct dissector *dissector = &judge->input.dissector;
	struct trial *trial = &judge->trial;
	struct node *node = &trial->node;
	int err;

	err = config_network_of(node->config, &judge_arguments, args, &node->network) ?:
	      config_check_names(node->config, args, JUDGE_AS, KIND_AS, item_name(node->network));
	if (err)
		return err;
	trial->server = attrs_string(args, JUDGE_AS);
	judge->input.layer = attrs_number(args, JUDGE_LAYER, LAYER_AUTO);
	judge->input.take = take_message;
	dissector->layout = item_number(node->network, TCAP_A_NETWORK_SCCP_LAYOUT);
	dissector->pc_format = item_number(node->network, TCAP_A_NETWORK_PC_FORMAT);
	dissector->unitdata = take_unitdata;
	return screening_build(&trial->screening, node->config, node->network) ? -EINVAL : 0;
}

static int sum_up(const struct judge *judge)
{
	if (!judge->judged)
		return complain(ENOMSG, "found no SCCP message that this node would screen");
	if (!judge->session->json)
		printf("%zu passed, %zu refused; %zu others are not screened\n",
		       judge->judged - judge->refused, judge->refused,
		       judge->input.tally.messages - judge->judged);
	return 0;
}

static int judge_run(struct session *session, char *const *words)
{
	struct judge *judge = must(calloc(1, sizeof(*judge)));
	struct config_files files = {};
	struct draft args;
	char **sources;
	int err;

	judge->session = session;
	judge->trial.node.config = &files.config;
	err = parse_operands(&judge_arguments, words, &args, &sources) ?:
	      load_rules(session, draft_attrs(&args), &files) ?:
	      prepare(judge, draft_attrs(&args)) ?: input_read(&judge->input, sources);
	if (!err || judge->judged)
		session_end_list(session);
	err = err ?: sum_up(judge);
	screening_free(&judge->trial.screening);
	config_files_free(&files);
	free(sources);
	free(judge);
	return err;
}

const struct command judge_command = {
	&judge_arguments, judge_run, "[HEX...|FILE...|-] [KEYWORD VALUE]..."
};
