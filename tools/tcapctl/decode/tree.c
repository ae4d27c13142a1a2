// SPDX-License-Identifier: GPL-2.0
#include <tcap/tcap.h>

#include "codec/ber.h"
#include "common/colour.h"
#include "common/escape.h"
#include "tcapctl/json.h"
#include "tree.h"

#define INDENT		2
#define HEX_COLUMNS	64

/* Octets that hold BER, and other octets; both get lines of their own. */
static bool is_ber(const char *key)
{
	return !strcmp(key, "parameter") || !strcmp(key, "user_info");
}

static bool is_long(const char *key)
{
	return is_ber(key) || !strcmp(key, "data");
}

/* An array of numbers fits on the line. */
static bool is_nested(const struct json_object *value)
{
	if (json_object_is_type(value, json_type_array))
		return !json_object_is_type(json_object_array_get_idx(value, 0), json_type_int);
	return json_object_is_type(value, json_type_object);
}

static void put_key(FILE *out, const char *key)
{
	for (; *key; key++)
		fputc(*key == '_' ? '-' : *key, out);
}

/* In JSON, an address without a subsystem has the number 0. */
static bool is_absent_ssn(const struct json_object *json, const struct json_object_iter *member)
{
	return !strcmp(member->key, "ssn") && json_string(json, "ri") &&
	       !json_object_get_int(member->val);
}

char *tree_headline(struct json_object *json)
{
	struct json_object_iter member;
	char *text = NULL;
	size_t size;
	FILE *out = must(open_memstream(&text, &size));

	json_object_object_foreachC(json, member) {
		bool is_flag = json_object_is_type(member.val, json_type_boolean);
		const char *value;
		char key[64];

		if (!member.val || is_nested(member.val) || is_long(member.key) ||
		    strstr(member.key, "_name") || is_absent_ssn(json, &member) ||
		    (is_flag && !json_object_get_boolean(member.val)))
			continue;
		value = json_object_is_type(member.val, json_type_array) ?
			json_text(member.val) : json_object_get_string(member.val);
		if (ftell(out))
			fputc(' ', out);
		if (!strcmp(member.key, "type")) {
			fputs(value, out);
		} else {
			put_key(out, member.key);
			if (!is_flag)
				fprintf(out, " %s", value);
		}
		snprintf(key, sizeof(key), "%s_name", member.key);
		if (json_string(json, key))
			fprintf(out, " (%s)", json_string(json, key));
	}
	fclose(out);
	return must(text);
}

/* Goes on from the present column, and in further lines. */
static void print_hex(const char *hex, int depth)
{
	size_t left = strlen(hex);

	if (left > HEX_COLUMNS)
		for (; left; hex += MIN(left, HEX_COLUMNS), left -= MIN(left, HEX_COLUMNS))
			printf("\n%*s%.*s", INDENT * (depth + 1), "", HEX_COLUMNS, hex);
	printf("%s%s\n", *hex ? " " : "", hex);
}

static void print_tag(const struct ber_element *e)
{
	static const char *const classes[] = { "UNIVERSAL ", "APPLICATION ", "", "PRIVATE " };
	static const char *const universal[BER_HIGH_TAG] = {
		[1] = "BOOLEAN", "INTEGER", "BIT STRING", "OCTET STRING", "NULL", "OID",
		[8] = "EXTERNAL", [10] = "ENUMERATED", [16] = "SEQUENCE", "SET",
	};
	unsigned int number = e->tag & BER_HIGH_TAG;
	const u8 *pos = e->start;

	if (number == BER_HIGH_TAG) {
		number = 0;
		do
			number = number << 7 | (*++pos & 0x7f);
		while (*pos & 0x80);
	}
	if (e->tag >> 6 == 0 && number < BER_HIGH_TAG && universal[number])
		fputs(universal[number], stdout);
	else
		printf("[%s%u]", classes[e->tag >> 6], number);
}

static void print_element(const struct ber_element *e, bool opened, int depth)
{
	char hex[2 * TCAP_WIRE_MAX + 1];

	printf("%*s", INDENT * depth, "");
	print_tag(e);
	print_hex(hex_format(e->value.data, opened ? 0 : e->value.len, hex), depth);
}

/* The parameter is the application's, so what is not BER in it is no fault. */
static void print_ber(const char *hex, int depth)
{
	struct ber_reader stack[BER_DEPTH_MAX], *r = stack;
	u8 octets[TCAP_WIRE_MAX];
	struct ber_element e;
	ssize_t len;

	len = hex_parse(hex, octets, sizeof(octets), NULL);
	*r = ber_reader((struct tcap_view){ octets, MAX(len, 0) });
	for (;;) {
		bool opened;

		if (!ber_next(r, &e)) {
			if (!ber_done(r))
				printf("%*s(not BER)\n", INDENT * (int)(depth + r - stack), "");
			if (r-- == stack)
				return;
			continue;
		}
		opened = e.tag & BER_CONSTRUCTED && r < stack + BER_DEPTH_MAX - 1;
		print_element(&e, opened, depth + r - stack);
		if (opened)
			*++r = ber_reader(e.value);
	}
}

static void print_long(const char *key, const char *hex, int depth)
{
	printf("%*s", INDENT * depth, "");
	put_key(stdout, key);
	print_hex(hex, depth);
	if (is_ber(key))
		print_ber(hex, depth + 1);
}

/* A line between the rails of @ladder, or without one in the tree. */
static void put_line(const struct ladder *ladder, int depth, const char *name, const char *text)
{
	if (ladder) {
		ladder_text(ladder, "%*s%s%s%s", INDENT * depth, "", name, *text ? " " : "", text);
		return;
	}
	printf("%*s%s%s", INDENT * depth, "", name, *text ? " " : "");
	escape_terminal(stdout, text);
	putchar('\n');
}

/* NOLINTNEXTLINE(misc-no-recursion): a description bounds the depth. */
static void put_field(const struct ladder *ladder, int depth, const char *name,
		      struct json_object *json)
{
	bool is_list = json_object_is_type(json, json_type_array);
	bool is_group = json_object_is_type(json, json_type_object);
	struct json_object_iter member;
	struct json_object *item;
	char number[24];

	if (name)
		put_line(ladder, depth++, name,
			 is_list || is_group ? "" : json_object_get_string(json));
	if (is_group)
		json_object_object_foreachC(json, member)
			put_field(ladder, depth, member.key, member.val);
	if (!is_list)
		return;
	json_for_each(item, json) {
		sprintf(number, "%zu", item_at);
		put_field(ladder, depth, number, item);
	}
}

/* Returns whether the fields stand in for the octets. */
static bool put_fields(const struct ladder *ladder, int depth, struct json_object *json)
{
	struct json_object *fault = json_object_object_get(json, "fields_fault");
	struct json_object *fields = json_object_object_get(json, "fields");
	char text[512];

	if (fields)
		put_field(ladder, depth, NULL, fields);
	if (fault) {
		snprintf(text, sizeof(text), "%s at offset %s: %s",
			 json_string(fault, "field") ?: "parameter", json_string(fault, "offset"),
			 json_string(fault, "reason"));
		put_line(ladder, depth, "faulty", text);
	}
	return fields;
}

/* NOLINTNEXTLINE(misc-no-recursion): the descriptions are at most four deep. */
void tree_print(const char *name, struct json_object *json, int depth)
{
	char *headline = tree_headline(json);
	struct json_object_iter member;
	struct json_object *entry;
	bool has_fields;

	printf("%*s", INDENT * depth, "");
	if (name)
		colour_print(stdout, COLOUR_BOLD, name);
	printf("%s%s\n", name && *headline ? " " : "", headline);
	free(headline);
	has_fields = put_fields(NULL, depth + 1, json);
	json_object_object_foreachC(json, member) {
		if (!strncmp(member.key, "fields", 6) || (has_fields && is_ber(member.key)))
			continue;
		if (json_object_is_type(member.val, json_type_object))
			tree_print(member.key, member.val, depth + 1);
		else if (is_long(member.key))
			print_long(member.key, json_object_get_string(member.val), depth + 1);
		if (json_object_is_type(member.val, json_type_array) && is_nested(member.val))
			json_for_each(entry, member.val)
				tree_print(json_string(entry, "type") ? NULL : member.key, entry,
					   depth + 1);
	}
}

static void draw_part(const struct ladder *ladder, struct json_object *json)
{
	char *headline = tree_headline(json);

	if (*headline)
		ladder_text(ladder, "%s", headline);
	free(headline);
	if (put_fields(ladder, 1, json))
		return;
	if (json_string(json, "user_info"))
		ladder_text(ladder, "user-info %s", json_string(json, "user_info"));
	if (json_string(json, "parameter"))
		ladder_text(ladder, "  %s", json_string(json, "parameter"));
}

void tree_draw(const struct ladder *ladder, enum ladder_side from, struct json_object *message)
{
	struct json_object *dialogue = json_object_object_get(message, "dialogue");
	struct json_object *components = json_object_object_get(message, "components"), *entry;
	char *headline = tree_headline(message);

	ladder_arrow(ladder, from, "%s", headline);
	free(headline);
	if (dialogue)
		draw_part(ladder, dialogue);
	if (components)
		json_for_each(entry, components)
			draw_part(ladder, entry);
}
