// SPDX-License-Identifier: GPL-2.0
/* Help, made from the tables that the parser uses. */
#include "commands.h"
#include "objects/verbs.h"

#define HELP_COLUMN	28

void help_overview(FILE *out)
{
	const struct command *const *command;
	const struct kind *kind;

	fputs("usage: tcapctl [OPTION]... OBJECT [add|set|delete|show] [NAME] [KEYWORD VALUE]...\n"
	      "       tcapctl [OPTION]... COMMAND [ARGUMENT]...\n"
	      "       tcapctl OBJECT|COMMAND help\n\nObjects:\n", out);
	for (kind = kinds; kind < kinds + TYPED_KINDS; kind++)
		fprintf(out, "  %-10s%s\n", kind->name, kind->help);
	fputs("\nCommands:\n", out);
	for (command = commands; *command; command++)
		fprintf(out, "  %-10s%s\n", (*command)->arguments->name,
			(*command)->arguments->help);
	fputs("\nOptions:\n"
	      "  -j, --json     print JSON\n"
	      "  -d, --details  also show defaults, and counters that are 0\n"
	      "  -V, --version\n\n"
	      "Exit status: 0 if all went well, 1 if not, 2 if a command or file is wrong.\n",
	      out);
}

static int print_syntax(const struct field *field)
{
	const struct field *value = field->nest ?: field;
	const char *const *word;
	int width = 0;

	if (!value->words)
		width = printf("%s", value->type->syntax);
	for (word = value->words; word && *word; word++)
		width += printf("%s%s", width ? "|" : "", *word);
	if (field->flags & FIELD_OPTIONAL)
		width += printf("|none");
	if (field->list && !field->nest && !(field->flags & FIELD_ASSIGNMENT))
		width += printf(",...");
	return width;
}

static void print_preset(const struct field *field)
{
	struct value value = { .number = field->preset };
	char text[VALUE_TEXT_SIZE];

	if (field->flags & FIELD_REQUIRED) {
		printf(" (required)");
	} else if (!(field->flags & (FIELD_DERIVED | FIELD_STATE | FIELD_OPTIONAL)) &&
		   (field->preset || field->words)) {
		field->type->format(field, &value, text);
		printf(" (%s)", text);
	}
}

static void print_field(const struct field *field, int indent)
{
	int width = printf("%*s%s ", indent, "", field->keyword);

	width += print_syntax(field);
	if (width > HELP_COLUMN - 2) {
		putchar('\n');
		width = 0;
	}
	printf("%*s%s", HELP_COLUMN - width, "", field->help);
	print_preset(field);
	printf("%s%s\n", field->flags & FIELD_FIXED ? " [fixed]" : "",
	       field->flags & FIELD_RESTART ? " [restart]" : "");
}

static void print_fields(const char *title, const struct field *fields, unsigned int state)
{
	const struct field *field, *inner;

	for_each_field(field, fields) {
		if ((field->flags & FIELD_STATE) != state)
			continue;
		if (title)
			printf("\n%s:\n", title);
		title = NULL;
		print_field(field, 2);
		if (field->nest)
			for_each_field(inner, field->nest + 1)
				print_field(inner, 4);
	}
}

static void print_legend(const struct field *fields)
{
	const struct field *field;
	unsigned int flags = 0;
	bool times = false, addresses = false;

	for_each_field(field, fields) {
		flags |= field->flags;
		times |= field->type == &type_time || field->type == &type_age;
		addresses |= field->type == &type_addr;
	}
	putchar('\n');
	if (flags & FIELD_FIXED)
		puts("[fixed]    cannot be changed with set");
	if (flags & FIELD_RESTART)
		puts("[restart]  a change interrupts traffic");
	if (times)
		puts("TIME       500ms, 30s, 10min, 2h; a bare number is milliseconds");
	if (addresses)
		puts("ADDRESS    pc=0-0-2,ssn=6 or gt=4917123,ssn=6; also tt, np, nai, gti, ri");
}

static void print_body(const struct kind *kind)
{
	printf("\n%s: %s.\n", kind->name, kind->help);
	print_fields("Keywords, with their defaults", kind->fields, 0);
	print_fields("Reported, and usable as filters", kind->fields, FIELD_STATE);
	print_legend(kind->fields);
	printf("Example:   tcapctl %s%s%s\n", kind->name, kind->example ? " " : "",
	       kind->example ?: "");
}

static void print_key(const struct kind *kind)
{
	const struct field *field;

	for_each_field(field, kind->fields) {
		if (field->flags & FIELD_LEADING)
			printf(" %s", field->type->syntax);
		else if (field->flags & FIELD_KEY)
			printf(field->flags & FIELD_REQUIRED ? " %s %s" : " [%s %s]",
			       field->keyword, field->type->syntax);
	}
}

void help_kind(const struct kind *kind)
{
	const char *start = "usage:";
	const struct verb *verb;

	for (verb = verbs; verb->name; verb++) {
		if (!verb->suits(kind))
			continue;
		printf("%6s tcapctl %s %s", start, kind->name, verb->name);
		if (verb->mode == PARSE_KEY)
			print_key(kind);
		else if (verb->mode != PARSE_FILTER)
			printf(" %s [KEYWORD VALUE]...", kind->fields->type->syntax);
		else if (kind->fields->flags & FIELD_LEADING)
			printf(" [%s]", kind->fields->type->syntax);
		else if (!strcmp(verb->name, "abort"))
			printf(" [all]");
		puts(verb->mode == PARSE_FILTER ? " [[not] KEYWORD VALUE,...]..." : "");
		start = "";
	}
	print_body(kind);
}

void help_command(const struct command *command)
{
	printf("usage: tcapctl %s %s\n", command->arguments->name, command->usage);
	print_body(command->arguments);
}
