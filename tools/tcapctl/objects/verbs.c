// SPDX-License-Identifier: GPL-2.0
#include "filter.h"
#include "tcapctl/failure.h"
#include "verbs.h"

static int send_change(struct session *session, const struct kind *kind, uint8_t cmd,
		       uint16_t flags, const struct draft *draft)
{
	struct request request = {
		config_view(&session->known, kind, draft_attrs(draft)), cmd, flags
	};

	return kernel_change(&session->kernel, &request, 1, NULL);
}

/* The module does not know "none" in a rule, nor mind a server that does not exist. */
static int change(struct session *session, const struct kind *kind, uint8_t cmd, uint16_t flags,
		  const struct draft *draft)
{
	struct draft rule;

	if (cmd != TCAP_CMD_SCREEN_NEW)
		return send_change(session, kind, cmd, flags, draft);
	draft_normalise(&rule, kind, draft_attrs(draft));
	return session_load(session, KIND_AS) ?:
	       config_check_servers(&session->known, draft_attrs(&rule)) ?:
	       send_change(session, kind, cmd, flags, &rule);
}

static int add(struct session *session, const struct kind *kind, char *const *words)
{
	struct draft draft;

	return session_parse(session, kind, PARSE_NEW, words, &draft) ?:
	       change(session, kind, kind->new_cmd, 0, &draft);
}

/* For the kinds that the module can only replace as a whole. */
static int replace(struct session *session, const struct kind *kind, struct attrs given)
{
	struct config now = { .normalised = true }, typed = { .normalised = true };
	const struct item *old, *like = config_add(&typed, kind, given);
	int err = config_load(&now, &session->kernel, kind_id(kind));
	const struct field *field;
	struct draft merged;

	config_index(&now);
	old = config_find(&now, like);
	if (old) {
		draft_start(&merged);
		for_each_field(field, kind->fields)
			draft_copy(&merged,
				   attrs_find(given, field->attr) ? given : item_attrs(old),
				   field->attr);
		err = err ?: change(session, kind, kind->new_cmd, NLM_F_REPLACE, &merged);
	}
	config_free(&now);
	config_free(&typed);
	return err || old ? err : complain(ENOENT, "it does not exist");
}

static int set(struct session *session, const struct kind *kind, char *const *words)
{
	struct draft draft;
	int err = session_parse(session, kind, PARSE_CHANGE, words, &draft);

	if (err)
		return err;
	return kind->set_cmd ? change(session, kind, kind->set_cmd, 0, &draft) :
			       replace(session, kind, draft_attrs(&draft));
}

static void copy_key(struct draft *key, const struct kind *kind, struct attrs attrs)
{
	const struct field *field;

	draft_start(key);
	for_each_field(field, kind->fields)
		if (field->flags & FIELD_KEY)
			draft_copy(key, attrs, field->attr);
}

static int delete(struct session *session, const struct kind *kind, char *const *words)
{
	struct draft draft, key;
	int err = session_parse(session, kind, PARSE_KEY, words, &draft);

	if (err)
		return err;
	copy_key(&key, kind, draft_attrs(&draft));
	return change(session, kind, kind->del_cmd, 0, &key);
}

struct search {
	struct session *session;
	const struct kind *kind;
	void (*found)(struct session *session, const struct view *view);
	size_t count;
	struct filter filter;
};

static int consider(void *context, uint8_t cmd, struct attrs attrs)
{
	struct search *search = context;
	struct view view = config_view(&search->session->known, search->kind, attrs);

	if (filter_matches(&search->filter, &view)) {
		search->count++;
		search->found(search->session, &view);
	}
	return 0;
}

/* Asking by name for what is not there is an error; a filter may well match nothing. */
static int run_search(struct session *session, const struct kind *kind, char *const *words,
		      void (*found)(struct session *session, const struct view *view))
{
	struct search *search = must(calloc(1, sizeof(*search)));
	int err;

	search->session = session;
	search->kind = kind;
	search->found = found;
	err = filter_parse(&search->filter, kind, PARSE_FILTER, words) ?:
	      session_load(session, KIND_NETWORK) ?:
	      kernel_dump(&session->kernel, kind->get_cmd, consider, search);
	if (!err && !search->count && kind->set_cmd && words[0] && !words[1] &&
	    attrs_find(filter_terms(&search->filter), kind->fields->attr))
		err = complain(ENOENT, "it does not exist");
	free(search);
	return err;
}

static void show_one(struct session *session, const struct view *view)
{
	if (session->json) {
		session_list(session, view_json(view));
		return;
	}
	print_object(stdout, view, session->details ? PRINT_ALL : PRINT_BRIEF);
	putchar('\n');
}

static int show(struct session *session, const struct kind *kind, char *const *words)
{
	int err = run_search(session, kind, words, show_one);

	if (!err)
		session_end_list(session);
	return err;
}

static void keep_key(struct session *session, const struct view *view)
{
	struct draft key;

	copy_key(&key, view->kind, view->attrs);
	config_add(&session->known, view->kind, draft_attrs(&key));
}

static int abort_dialogues(struct session *session, const struct kind *kind, char *const *words)
{
	const struct item_list *found = &session->known.lists[KIND_DIALOGUE];
	bool all = *words && !strcasecmp(*words, "all");
	const struct item *item;
	int err;

	if (!*words)
		return misuse(EINVAL, "say which, as in \"socket 1 handle 3\", or \"all\"");
	err = run_search(session, kind, words + all, keep_key);
	if (err)
		return err;
	if (!all && !found->count)
		return complain(ENOENT, "no such dialogue");
	if (!all && found->count > 1)
		return complain(ENOTUNIQ, "%zu dialogues match; \"abort all ...\" ends them all",
				found->count);
	for_each_item(item, &session->known, KIND_DIALOGUE) {
		struct request request = { item_view(&session->known, item), kind->del_cmd };

		err = kernel_change(&session->kernel, &request, 1, NULL);
		/* Of many, some will have ended by themselves. */
		if (err && !(all && err == -ENOENT))
			return err;
	}
	return 0;
}

static bool is_configured(const struct kind *kind)
{
	return kind->new_cmd;
}

static bool is_dumped(const struct kind *kind)
{
	return kind->get_cmd;
}

static bool is_dialogue(const struct kind *kind)
{
	return kind == &kinds[KIND_DIALOGUE];
}

const struct verb verbs[] = {
	{ "add", "add", PARSE_NEW, is_configured, add },
	{ "set", "change", PARSE_CHANGE, is_configured, set },
	{ "delete", "del", PARSE_KEY, is_configured, delete },
	{ "show", "list", PARSE_FILTER, is_dumped, show },
	{ "abort", "delete", PARSE_FILTER, is_dialogue, abort_dialogues },
	{}
};

const struct verb *verb_by_name(const struct kind *kind, const char *word)
{
	const struct verb *verb;

	for (verb = verbs; verb->name; verb++)
		if (verb->suits(kind) &&
		    (!strcasecmp(word, verb->name) || !strcasecmp(word, verb->alias)))
			return verb;
	return NULL;
}

static int unknown_verb(const struct kind *kind, const char *word)
{
	const char *names[ARRAY_SIZE(verbs)] = {}, **next = names;
	const struct verb *verb;

	for (verb = verbs; verb->name; verb++)
		if (verb->suits(kind))
			*next++ = verb->name;
	failure_set(true, "%s: unknown verb \"%.40s\"", kind->name, word);
	if (!failure_suggest(word, names))
		failure_append("; try \"tcapctl %s help\"", kind->name);
	return -EINVAL;
}

int verb_run(struct session *session, const struct kind *kind, char *const *words)
{
	const struct verb *verb = verb_by_name(kind, *words ?: "show");
	bool named;
	int err;

	if (!verb)
		return unknown_verb(kind, *words);
	words += !!*words;
	named = *words && kind->fields->flags & FIELD_LEADING &&
		!field_by_keyword(kind->fields, *words) &&
		!field_by_bare_word(kind->fields, *words);
	err = verb->run(session, kind, words);
	if (err && err != -EAFNOSUPPORT)
		failure_locate("%s %s%s%.40s", kind->name, verb->name, named ? " " : "",
			       named ? *words : "");
	return err;
}
