/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A field ties a keyword to a netlink attribute and a type of value. Tables of
 * fields drive parsing, printing, JSON, filters, help and completion alike.
 */
#ifndef TCAPCTL_FIELD_H
#define TCAPCTL_FIELD_H

#include <json-c/json.h>
#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>

#include <tcap/tcap.h>

#define FIELDS_MAX	48	/* in a table, which ends in an empty one */

/* For reading a point code before its network is known. */
#define PC_FORMAT_ANY	((enum tcap_pc_format)(TCAP_PC_JAPAN + 1))

enum field_flags {
	FIELD_KEY	= 1 << 0,	/* names the object */
	FIELD_LEADING	= 1 << 1,	/* comes first, and needs no keyword */
	FIELD_REQUIRED	= 1 << 2,
	FIELD_OPTIONAL	= 1 << 3,	/* can be "none", which is the default */
	FIELD_FIXED	= 1 << 4,	/* only a new object can have another value */
	FIELD_RESTART	= 1 << 5,	/* a change interrupts traffic */
	FIELD_STATE	= 1 << 6,	/* only reported */
	FIELD_DETAIL	= 1 << 7,	/* state that is shown with -d, or if not 0 */
	FIELD_UNORDERED	= 1 << 8,	/* a list that is a set */
	FIELD_DERIVED	= 1 << 9,	/* the default depends on other fields */
	FIELD_ASSIGNMENT = 1 << 10,	/* in a nest; a word with "=" needs no keyword */
	FIELD_BARE	= 1 << 11,	/* its words need no keyword */
};

/**
 * struct field - one keyword
 * @keyword: with "_" for "-", also the JSON key
 * @attr: the attribute's type
 * @type: NULL for a nest
 * @help: a few words
 * @flags: enum field_flags
 * @preset: the default of a number
 * @min: the least number
 * @max: the greatest; 0 leaves it to the type
 * @list: how many values a list can have; 0 for a single value
 * @words: the names of 0, 1 and so on, then NULL
 * @nest: the fields inside; the first one's value follows @keyword
 */
struct field {
	const char *keyword;
	int attr;
	const struct value_type *type;
	const char *help;
	unsigned int flags;
	uint32_t preset;
	uint32_t min;
	uint32_t max;
	unsigned int list;
	const char *const *words;
	const struct field *nest;
};

#define WORDS(...)	((const char *const[]){ __VA_ARGS__, NULL })

#define for_each_field(field, fields) \
	for ((field) = (fields); (field)->keyword; (field)++)

/* An attribute's payload, aligned. Text has its NUL. */
struct value {
	unsigned int len;
	enum tcap_pc_format format;
	union {
		uint32_t number;
		__u64 wide;
		struct in6_addr ip;
		struct tcap_addr addr;
		struct tcap_ident ident;
		char text[TCAP_WIRE_MAX];
		uint8_t octets[TCAP_WIRE_MAX];
	};
};

#define VALUE_TEXT_SIZE	(2 * TCAP_WIRE_MAX + 1)

/**
 * struct value_type - how a kind of value is written
 * @syntax: stands for it in help
 * @size: of its payload, or 0 if that varies
 * @parse: says what it expected if it fails
 * @format: writes what @parse reads, in VALUE_TEXT_SIZE
 * @json: NULL makes a string of what @format writes
 * @matches: for filters; NULL asks for equality
 * @is_empty: whether this spells out that there is no value; may be NULL
 */
struct value_type {
	const char *syntax;
	unsigned int size;
	int (*parse)(const struct field *field, const char *text, struct value *value);
	void (*format)(const struct field *field, const struct value *value, char *text);
	struct json_object *(*json)(const struct value *value);
	bool (*matches)(const struct value *wanted, const struct value *value);
	bool (*is_empty)(const struct value *value);
};

/* value_number.c */
extern const struct value_type type_number, type_signed, type_wide, type_tid, type_time,
	type_age, type_age_seconds, type_size, type_flag, type_word, type_pc, type_user, type_group;
/* value_text.c */
extern const struct value_type type_name, type_text, type_digits, type_ip, type_addr, type_octets,
	type_oid, type_ident, type_device;
/* value_screen.c */
extern const struct value_type type_prefix, type_title, type_context_code, type_operation_code,
	type_application;

extern const char *const pc_format_words[];

unsigned int pc_format_bits(enum tcap_pc_format format);
/* A point code as a number, or a title's digits and the like, by name. */
struct json_object *addr_json(const struct tcap_addr *addr);
/* The name of @number, or "unknown". */
const char *word_of(const char *const *words, unsigned int number);

#endif
