// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <fnmatch.h>
#include <sys/stat.h>

#include "common/textfile.h"
#include "config_file.h"
#include "screening.h"
#include "tcapctl/failure.h"

#define FAULTS_SHOWN	20

struct line {
	const struct kind *kind;
	const char *file;
	unsigned int number;
	char **words;	/* after "add" */
};

struct reading {
	struct config_files *files;
	struct textfile *texts;
	struct line *lines;
	size_t line_count;
	unsigned int faults;
};

static void report(struct reading *r)
{
	if (r->faults++ < FAULTS_SHOWN)
		failure_print();
}

static void add_path(struct config_files *files, char *path)
{
	files->paths = grow(files->paths, files->count, sizeof(*files->paths));
	files->paths[files->count++] = must(path);
}

static int is_conf(const struct dirent *entry)
{
	return !fnmatch("*.conf", entry->d_name, FNM_PERIOD | FNM_CASEFOLD);
}

static void add_source(struct reading *r, const char *path)
{
	struct dirent **entries;
	struct stat status;
	char *joined;
	int i, count;

	if (!strcmp(path, "-") || stat(path, &status) || !S_ISDIR(status.st_mode)) {
		add_path(r->files, strdup(path));
		return;
	}
	count = scandir(path, &entries, is_conf, alphasort);
	if (count < 0) {
		failure_set(true, "%s: %m", path);
		report(r);
		return;
	}
	for (i = 0; i < count; i++) {
		if (asprintf(&joined, "%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
			     entries[i]->d_name) < 0)
			joined = NULL;
		add_path(r->files, joined);
		free(entries[i]);
	}
	free(entries);
}

static int unknown_object(const char *word)
{
	const char *names[CONFIG_KINDS + 1] = {};
	enum kind_id id;

	for (id = 0; id < CONFIG_KINDS; id++)
		names[id] = kinds[id].name;
	failure_set(true, "unknown object \"%.40s\"", word);
	if (!failure_suggest(word, names))
		failure_append("; expected network, link, as, route, gtt, ssn, prefix or screen");
	return -EINVAL;
}

static int keep_line(struct reading *r, const struct textfile *file, char *text)
{
	char *all[WORDS_MAX], **words = all, **kept;
	int count = textfile_words(text, all, WORDS_MAX);
	const struct kind *kind;

	if (count < 0)
		return misuse(-count, count == -E2BIG ? "too many words" : "an open quotation");
	if (!count)
		return 0;
	if (count > 1 && !strcasecmp(*words, "tcapctl")) {
		words++;
		count--;
	}
	kind = kind_by_name(*words, CONFIG_KINDS);
	if (!kind)
		return unknown_object(*words);
	if (count < 2 || strcasecmp(words[1], "add"))
		return misuse(EINVAL, "expected \"%s add\": a file says what there should be",
			      kind->name);
	kept = must(calloc(count - 1, sizeof(*kept)));
	memcpy(kept, words + 2, (count - 2) * sizeof(*kept));
	r->lines = grow(r->lines, r->line_count, sizeof(*r->lines));
	r->lines[r->line_count++] = (struct line){ kind, file->path, file->line, kept };
	return 0;
}

static void read_file(struct reading *r, struct textfile *file, const char *path)
{
	char *text;

	if (textfile_open(file, path)) {
		failure_set(true, "%s: %s", path, file->error);
		report(r);
		return;
	}
	while ((text = textfile_line(file))) {
		if (keep_line(r, file, text)) {
			failure_locate("%s:%u", path, file->line);
			report(r);
		}
	}
}

/* Once something is missing, what refers to it is not blamed as well. */
static void parse_kind(struct reading *r, const struct kind *kind)
{
	struct config *config = &r->files->config;
	bool syntax_only = r->faults;
	const struct line *line;
	struct draft draft;
	struct item *item;
	int err;

	for (line = r->lines; line < r->lines + r->line_count; line++) {
		if (line->kind != kind)
			continue;
		if (syntax_only)
			err = parse_words(kind, PARSE_NEW, PC_FORMAT_ANY, line->words, &draft);
		else
			err = config_parse(config, kind, PARSE_NEW, line->words, &draft);
		if (err) {
			failure_locate("%s:%u: %s %.40s", line->file, line->number, kind->name,
				       *line->words ?: "add");
			report(r);
		} else if (!syntax_only) {
			item = config_add(config, kind, draft_attrs(&draft));
			item->file = line->file;
			item->line = line->number;
		}
	}
}

void item_locate_failure(const struct config *config, const struct item *item)
{
	struct view view = item_view(config, item);
	char *key = view_text(&view, PRINT_KEY);

	failure_locate("%s %s", item->kind->name, key);
	if (item->file)
		failure_locate("%s:%u", item->file, item->line);
	free(key);
}

static void check_kind(struct reading *r, const struct item_list *list)
{
	const struct config *config = &r->files->config;
	size_t i;

	for (i = 0; i < list->count; i++) {
		const struct item *item = list->sorted[i], *before = i ? list->sorted[i - 1] : NULL;

		if (before && !item_compare_keys(item, before))
			failure_set(true, "given already at %s:%u", before->file, before->line);
		else if (!config_check(config, item))
			continue;
		item_locate_failure(config, item);
		report(r);
	}
}

static void check_screening(struct reading *r)
{
	const struct config *config = &r->files->config;
	const struct item *network, *faulty;
	struct screening screening;

	for_each_item(network, config, KIND_NETWORK) {
		faulty = screening_build(&screening, config, network);
		screening_free(&screening);
		if (faulty) {
			item_locate_failure(config, faulty);
			report(r);
		}
	}
}

static void check_whole(struct reading *r)
{
	struct config *config = &r->files->config;
	const struct item *surplus;
	enum kind_id id;

	config_index(config);
	surplus = config_check_limits(config);
	if (surplus) {
		item_locate_failure(config, surplus);
		report(r);
		return;
	}
	for (id = 0; id < CONFIG_KINDS; id++)
		check_kind(r, &config->lists[id]);
	if (!r->faults)
		check_screening(r);
}

bool config_files_read(struct config_files *files, char *const *paths)
{
	struct reading r = { files };
	size_t i;

	files->config.normalised = true;
	for (; *paths; paths++)
		add_source(&r, *paths);
	r.texts = must(calloc(files->count + 1, sizeof(*r.texts)));
	for (i = 0; i < files->count; i++)
		read_file(&r, &r.texts[i], files->paths[i]);
	for (i = 0; i < CONFIG_KINDS; i++)
		parse_kind(&r, &kinds[i]);

	for (i = 0; i < r.line_count; i++)
		free(r.lines[i].words);
	free(r.lines);
	for (i = 0; i < files->count; i++)
		textfile_close(&r.texts[i]);
	free(r.texts);

	if (!r.faults)
		check_whole(&r);
	if (r.faults > FAULTS_SHOWN)
		fprintf(stderr, "tcapctl: and %u more faults\n", r.faults - FAULTS_SHOWN);
	return !r.faults;
}

void config_files_free(struct config_files *files)
{
	config_free(&files->config);
	while (files->count)
		free(files->paths[--files->count]);
	free(files->paths);
}
