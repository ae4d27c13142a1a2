// SPDX-License-Identifier: GPL-2.0
/* tcapctl apply: makes the module's configuration that of some files, or leaves it as it was. */
#include <signal.h>

#include "config_file.h"
#include "plan.h"
#include "tcapctl/commands.h"
#include "tcapctl/failure.h"
#include "tcapctl/json.h"

enum { APPLY_DRY_RUN = 1, APPLY_CHECK };

static const struct field apply_fields[] = {
	{ "dry-run", APPLY_DRY_RUN, &type_flag, "show the difference, and change nothing" },
	{ "check", APPLY_CHECK, &type_flag, "only read the files; needs no module" },
	{}
};

static const struct kind apply_arguments = {
	"apply", apply_fields, "change what differs from a configuration file",
	"--dry-run /etc/tcap",
};

enum action { ACTION_ADD, ACTION_CHANGE, ACTION_DELETE, ACTIONS };

static enum action step_action(const struct step *step)
{
	if (!step->old)
		return ACTION_ADD;
	return step->new ? ACTION_CHANGE : ACTION_DELETE;
}

static struct view step_view(const struct plan *plan, const struct step *step)
{
	return item_view(step->new ? plan->wanted : plan->now, step_item(step));
}

static struct request step_request(const struct plan *plan, const struct step *step)
{
	struct request request = { step_view(plan, step) };

	request.cmd = step->new ? step->new->kind->new_cmd : step->old->kind->del_cmd;
	if (!step->new)
		request.object.attrs.len = step->old->key_len;
	else if (step->old)
		request.flags = NLM_F_REPLACE;
	return request;
}

static bool go_together(const struct step *a, const struct step *b)
{
	return kind_is_screening(step_item(a)->kind) && kind_is_screening(step_item(b)->kind) &&
	       !strcmp(item_network(step_item(a)), item_network(step_item(b)));
}

/* Of these there can be a million, and none depends on another. */
static bool share_batch(const struct step *a, const struct step *b)
{
	enum kind_id id = kind_id(step_item(a)->kind);

	return step_item(a)->kind == step_item(b)->kind &&
	       (id == KIND_GTT || (id == KIND_PREFIX && go_together(a, b)));
}

/* Begins or commits that of the network of @step. */
static int mark_transaction(struct kernel *kernel, const struct step *step, uint8_t cmd,
			    uint32_t transaction)
{
	struct request request = { .cmd = cmd, .transaction = transaction };
	struct draft network;

	draft_start(&network);
	draft_put_string(&network, TCAP_A_SCREEN_NETWORK, item_network(step_item(step)));
	request.object.attrs = draft_attrs(&network);
	return kernel_change(kernel, &request, 1, NULL);
}

/* Moves *@step past the batch, or to the one that failed. */
static int execute_batch(struct kernel *kernel, const struct plan *plan, const struct step **step,
			 uint32_t transaction)
{
	const struct step *first = *step, *end = plan->steps + plan->count;
	struct request batch[KERNEL_BATCH_MAX];
	unsigned int count = 0, index = 0;
	int err = 0;

	do {
		batch[count] = step_request(plan, first + count);
		batch[count++].transaction = kind_is_screening(step_item(first)->kind) ?
					     transaction : 0;
	} while (count < ARRAY_SIZE(batch) && first + count < end &&
		 share_batch(first, first + count));

	if (batch->transaction && (first == plan->steps || !go_together(first - 1, first)))
		err = mark_transaction(kernel, first, TCAP_CMD_SCREEN_BEGIN, transaction);
	err = err ?: kernel_change(kernel, batch, count, &index);
	if (!err && batch->transaction &&
	    (first + count == end || !go_together(first, first + count)))
		err = mark_transaction(kernel, first, TCAP_CMD_SCREEN_COMMIT, transaction);
	*step += err ? index : count;
	return err;
}

static int execute(struct kernel *kernel, const struct plan *plan, const struct step **failed)
{
	uint32_t transaction = now_ns() | 1;
	const struct step *step = plan->steps;
	int err = 0;

	while (!err && step < plan->steps + plan->count)
		err = execute_batch(kernel, plan, &step, transaction);
	*failed = step;
	if (err)
		item_locate_failure(step->new ? plan->wanted : plan->now, step_item(step));
	return err;
}

/* Whether the refusal can be due to something that the plan removes or changes later. */
static bool is_in_the_way(const struct plan *plan, const struct step *failed, int err)
{
	/* Links that share a port must have as many streams. */
	bool of_port = err == -EADDRINUSE || err == -EINVAL;
	const struct step *step;

	if (!failed->new || (!of_port && err != -ENOSPC && err != -EEXIST))
		return false;
	for (step = failed + 1; step < plan->steps + plan->count; step++) {
		if (!step->old || step->old->kind != failed->new->kind ||
		    (step->new && !step->interrupts))
			continue;
		if (!of_port || step->old->kind != &kinds[KIND_LINK] ||
		    item_number(step->old, TCAP_A_LINK_LOCAL_PORT) ==
		    item_number(failed->new, TCAP_A_LINK_LOCAL_PORT))
			return true;
	}
	return false;
}

static int snapshot(struct kernel *kernel, struct config *config)
{
	int err;

	*config = (struct config){ .normalised = true };
	err = config_load_first(config, kernel, CONFIG_KINDS);
	config_index(config);
	return err;
}

/* Plans anew from whatever the module has by now. */
static int converge(struct kernel *kernel, const struct config *wanted, bool clear_first)
{
	struct config now;
	struct plan plan = { &now, wanted, clear_first };
	int err = snapshot(kernel, &now);
	const struct step *failed;

	if (!err) {
		plan_make(&plan);
		err = execute(kernel, &plan, &failed);
	}
	free(plan.steps);
	config_free(&now);
	return err;
}

static void roll_back(struct kernel *kernel, const struct config *before)
{
	char cause[FAILURE_SIZE];

	snprintf(cause, sizeof(cause), "%s", failure_text());
	if (converge(kernel, before, false) && converge(kernel, before, true))
		failure_locate("%s; and the old configuration could not be put back", cause);
	else
		failure_set(false, "%s; the configuration is as it was", cause);
}

static int carry_out(struct kernel *kernel, const struct plan *plan)
{
	const struct step *failed;
	sigset_t all, usual;
	int err;

	/* An interruption would leave it half done. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	err = execute(kernel, plan, &failed);
	if (err && is_in_the_way(plan, failed, err))
		err = converge(kernel, plan->wanted, true);
	if (err)
		roll_back(kernel, plan->now);
	sigprocmask(SIG_SETMASK, &usual, NULL);
	return err;
}

/* Found out beforehand, because a network's links would be gone by the time it refused. */
static int check_unused(struct session *session, const struct plan *plan)
{
	const struct item *old, *new, *live;
	const struct field *fixed;
	int err = session_load(session, KIND_NETWORK);

	for_each_item(old, plan->now, KIND_NETWORK) {
		live = config_named(&session->known, KIND_NETWORK, item_name(old));
		if (!live || !item_number(live, TCAP_A_NETWORK_SOCKETS))
			continue;
		new = config_find(plan->wanted, old);
		fixed = new ? items_differ_in(old, new, FIELD_FIXED) : NULL;
		if (new && !fixed)
			continue;
		err = complain(EBUSY, "%s cannot %s while sockets are bound to it",
			       new ? fixed->keyword : "it", new ? "change" : "be deleted");
		item_locate_failure(plan->wanted, new ?: old);
		break;
	}
	return err;
}

static void print_differences(const struct plan *plan, const struct step *step)
{
	struct view old = item_view(plan->now, step->old), new = item_view(plan->wanted, step->new);
	const struct field *field;
	char gap = ':';

	for_each_field(field, new.kind->fields) {
		if (attrs_agree(old.attrs, new.attrs, field->attr))
			continue;
		printf("%c %s ", gap, field->keyword);
		print_values(stdout, &old, field);
		fputs(" -> ", stdout);
		print_values(stdout, &new, field);
		gap = ';';
	}
	if (step->interrupts)
		fputs(" (restarts)", stdout);
}

static void print_step(const struct plan *plan, const struct step *step)
{
	static const enum colour colours[] = { COLOUR_GOOD, COLOUR_WARNING, COLOUR_BAD };
	static const char *const marks[] = { "+", "~", "-" };
	enum action action = step_action(step);
	struct view view = step_view(plan, step);

	colour_print(stdout, colours[action], marks[action]);
	printf(" %s ", view.kind->name);
	print_object(stdout, &view, action == ACTION_ADD ? PRINT_SETTINGS : PRINT_KEY);
	if (action == ACTION_CHANGE)
		print_differences(plan, step);
	putchar('\n');
}

static void set_settings(struct json_object *json, const char *key, const struct config *config,
			 const struct item *item)
{
	char *text = NULL;
	struct view view;

	if (item) {
		view = item_view(config, item);
		text = view_text(&view, PRINT_SETTINGS);
	}
	json_set_string(json, key, text);
	free(text);
}

static struct json_object *step_json(const struct plan *plan, const struct step *step)
{
	static const char *const actions[] = { "add", "change", "delete" };
	struct json_object *json = must(json_object_new_object());

	json_set_string(json, "action", actions[step_action(step)]);
	json_set_string(json, "object", step_item(step)->kind->name);
	set_settings(json, "old", plan->now, step->old);
	set_settings(json, "new", plan->wanted, step->new);
	json_set_flag(json, "restarts", step->interrupts);
	return json;
}

static void print_plan(struct session *session, const struct plan *plan, bool dry_run)
{
	size_t counts[ACTIONS] = {};
	const struct step *step;

	for (step = plan->steps; step < plan->steps + plan->count; step++) {
		counts[step_action(step)]++;
		if (session->json)
			session_list(session, step_json(plan, step));
		else if (dry_run || session->details)
			print_step(plan, step);
	}
	if (session->json)
		session_end_list(session);
	else if (!plan->count)
		puts("no changes");
	else
		printf(dry_run ? "would add %zu, change %zu, delete %zu\n" :
				 "added %zu, changed %zu, deleted %zu\n",
		       counts[ACTION_ADD], counts[ACTION_CHANGE], counts[ACTION_DELETE]);
}

/* An empty file is more often the output of something that failed than a wish. */
static int check_meant(const struct config_files *files, const struct config *now)
{
	if (files->config.lists[KIND_NETWORK].count || !now->lists[KIND_NETWORK].count ||
	    !files->count || !strcmp(files->paths[0], "/dev/null"))
		return 0;
	return misuse(EINVAL, "%s: it is empty; to delete everything, apply /dev/null",
		      files->paths[0]);
}

static int apply(struct session *session, const struct config_files *files, bool dry_run)
{
	struct config before;
	struct plan plan = { &before, &files->config };
	int err;

	err = snapshot(&session->kernel, &before) ?: check_meant(files, &before) ?:
	      check_unused(session, &plan);
	if (!err) {
		plan_make(&plan);
		err = dry_run ? 0 : carry_out(&session->kernel, &plan);
	}
	if (!err)
		print_plan(session, &plan, dry_run);
	free(plan.steps);
	config_free(&before);
	return err;
}

static int apply_run(struct session *session, char *const *words)
{
	struct config_files files = {};
	struct draft args;
	char **paths;
	int err;

	err = parse_operands(&apply_arguments, words, &args, &paths);
	if (!err && !*paths)
		err = misuse(EINVAL, "apply: name a file, a directory or \"-\"");
	if (!err && !config_files_read(&files, paths))
		err = EXIT_USAGE;
	if (!err && !attrs_number(draft_attrs(&args), APPLY_CHECK, 0))
		err = apply(session, &files, attrs_number(draft_attrs(&args), APPLY_DRY_RUN, 0));
	config_files_free(&files);
	free(paths);
	return err;
}

const struct command apply_command = {
	&apply_arguments, apply_run, "[--dry-run|--check] FILE|DIRECTORY|-..."
};
