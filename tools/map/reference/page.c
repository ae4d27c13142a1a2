// SPDX-License-Identifier: MIT
/* Writes the reference page from the built-in descriptions. */
#include <stdio.h>

#include "map/scalar.h"

static const struct catalogue *all;

static void heading(const char *text, char line)
{
	printf("\n%s\n", text);
	for (size_t i = strlen(text); i; i--)
		putchar(line);
	printf("\n");
}

static void print_versions(__u8 versions)
{
	int first = __builtin_ctz(versions), last = 31 - __builtin_clz(versions);

	if (versions != ALL_VERSIONS)
		printf(first == last ? ", v%d" : ", v%d-%d", first, last);
}

static bool is_plain(const struct type *type)
{
	return type->scalar && !type->count;
}

static void print_type(const struct type *type)
{
	const struct type *item = type->item ?: type;

	printf("%s", type->item ? "list of " : "");
	if (!is_plain(item)) {
		printf("`%s`_", item->name);
		return;
	}
	printf("%s", strncmp(item->name, "SMS-", 4) ? item->scalar->name : item->name);
	if (item->key == key_of(item->scalar->name) || !strncmp(item->name, "SMS-", 4))
		return;
	printf(item->min == item->max ? " (%lld" : " (%lld to %lld", item->min, item->max);
	printf("%s)", !item->sized ? "" : item->max == 1 ? " octet" : " octets");
}

static void print_parameter(const char *role, const struct parameter *parameter)
{
	if (*parameter->type->name)
		printf("; %s `%s`_%s", role, parameter->type->name,
		       parameter->optional ? " (optional)" : "");
}

static void print_contexts(const struct entry *entry)
{
	const char *before = "In ";

	for (unsigned int i = 0; i < all->used.contexts; i++) {
		const struct map_context *context = &all->contexts[i];

		if (entry_is_in(entry, context) && context == map_context(context->name)) {
			printf("%s%s", before, context->name);
			before = ", ";
		}
	}
}

static void print_entries(const char *family, enum tcap_rec_type role, const char *title)
{
	char text[TCAP_TEXT_SIZE];

	snprintf(text, sizeof(text), "%s of %s", title, strcmp(family, "map") ? "CAP" : "MAP");
	heading(text, '=');
	for (const struct entry *entry = all->entries; entry < all->entries + all->used.entries;
	     entry++) {
		if (entry->role != role || strcmp(entry->family, family))
			continue;
		printf("%s``%s``%s%s", role == TCAP_INVOKE ? "\n" : "\n* ", entry->name,
		       role == TCAP_INVOKE ? "\n  Code " : ": ",
		       tcap_format_ident(&entry->code.ident, text));
		if (role == TCAP_INVOKE)
			printf(", class %u, %u s", entry->code.op_class,
			       entry->code.timeout_ms / 1000);
		else
			print_versions(entry->versions);
		print_parameter(role == TCAP_INVOKE ? "argument" : "parameter", &entry->argument);
		print_parameter("result", &entry->result);
		if (role == TCAP_INVOKE) {
			printf(".\n  ");
			print_contexts(entry);
			printf(".\n");
		}
	}
	printf("%s", role == TCAP_INVOKE ? "" : "\n");
}

static void print_members(const struct type *type)
{
	bool choice = type->shape != SHAPE_SEQUENCE && type->shape != SHAPE_SET;
	const struct member *member;

	heading(type->name, '-');
	if (type->scalar || choice)
		printf("\n%s of:\n", type->scalar == &scalar_bits ? "Any" : "One");
	for (member = type->members; member < type->members + type->count; member++) {
		if (type->scalar) {
			printf("``%s``%s\n", member->name,
			       member + 1 < type->members + type->count ? "," : ".");
			continue;
		}
		printf("%s| ``%s``: ", member == type->members ? "\n" : "", member->name);
		print_type(member->type);
		printf("%s", choice || member->optional ? "" : ", **required**");
		print_versions(member->versions);
		printf("\n");
	}
}

int main(void)
{
	static const char *const families[] = { "map", "cap" };
	char text[TCAP_TEXT_SIZE];

	all = catalogue_get();
	printf(".. %s-License-Identifier: GPL-2.0\n", "SPDX");
	puts(".. \"make map-reference\" writes this page from tools/map.\n\n"
	     "=====================\nMAP and CAP reference\n=====================\n\n"
	     ":doc:`map` says how each kind of value is written. ``v3`` marks what only that\n"
	     "version of MAP, or that phase of CAP, has.");
	for (size_t i = 0; i < sizeof(families) / sizeof(*families); i++) {
		print_entries(families[i], TCAP_INVOKE, "Operations");
		print_entries(families[i], TCAP_ERROR, "Errors");
		print_entries(families[i], TCAP_REC_USER_INFO, "User information");
	}
	heading("Contexts", '=');
	putchar('\n');
	for (unsigned int i = 0; i < all->used.contexts; i++)
		printf("| ``%s``: %s\n", all->contexts[i].name, all->contexts[i].implied ?
		       "not sent" : tcap_format_ident(&all->contexts[i].ident, text));
	heading("Types", '=');
	for (unsigned int i = 0; i < all->used.types; i++)
		if (all->types[i].count)
			print_members(&all->types[i]);
	return 0;
}
