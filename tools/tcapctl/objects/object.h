/* SPDX-License-Identifier: GPL-2.0 */
/* An object is its netlink attributes, whether they were typed or dumped. */
#ifndef TCAPCTL_OBJECT_H
#define TCAPCTL_OBJECT_H

#include <netlink/attr.h>

#include "field.h"

#define ATTRS_SIZE_MAX	32768

struct attrs {
	const struct nlattr *head;
	int len;
};

/* Attributes in the making. What does not fit sets @overflow. */
struct draft {
	int len;
	bool overflow;
	char data[ATTRS_SIZE_MAX] __attribute__((aligned(NLA_ALIGNTO)));
};

/**
 * struct kind - a kind of object, or the arguments of a command
 * @name: as typed
 * @fields: those of the key first
 * @help: one line
 * @example: arguments for help to show
 * @new_cmd: enum tcap_cmd, as are the next three; 0 if there is none
 * @set_cmd: see @new_cmd
 * @del_cmd: see @new_cmd
 * @get_cmd: see @new_cmd
 * @network_attr: the attribute that names its network
 * @derive: gives the default of a FIELD_DERIVED field
 */
struct kind {
	const char *name;
	const struct field *fields;
	const char *help;
	const char *example;
	uint8_t new_cmd;
	uint8_t set_cmd;
	uint8_t del_cmd;
	uint8_t get_cmd;
	int network_attr;
	uint32_t (*derive)(struct attrs attrs, int attr);
};

/* The attribute of @type after @attr, the first if that is NULL, or NULL. */
const struct nlattr *attrs_next(struct attrs attrs, int type, const struct nlattr *attr);

#define for_each_attr(attr, attrs, type) \
	for ((attr) = NULL; ((attr) = attrs_next(attrs, type, attr));)

static inline const struct nlattr *attrs_find(struct attrs attrs, int type)
{
	return attrs_next(attrs, type, NULL);
}

static inline struct attrs attrs_inside(const struct nlattr *nest)
{
	return (struct attrs){ nla_data(nest), nla_len(nest) };
}

/* "" if it is absent. */
const char *attrs_string(struct attrs attrs, int type);
uint32_t attrs_number(struct attrs attrs, int type, uint32_t otherwise);
unsigned int attrs_count(struct attrs attrs, int type);
/* Whether both have the same values of @type, in the same order. */
bool attrs_agree(struct attrs a, struct attrs b, int type);
/* Returns @value. */
struct value *attr_value(const struct nlattr *attr, enum tcap_pc_format format,
			 struct value *value);

const struct field *field_by_attr(const struct field *fields, int attr);
/* Whether @attr says no more than its absence would. @kind is NULL inside a nest. */
bool field_is_preset(const struct kind *kind, const struct field *field, struct attrs attrs,
		     const struct nlattr *attr);
/* A number that was given, or else its default. */
uint32_t kind_number(const struct kind *kind, struct attrs attrs, int attr);

static inline void draft_start(struct draft *draft)
{
	draft->len = 0;
	draft->overflow = false;
}

static inline struct attrs draft_attrs(const struct draft *draft)
{
	return (struct attrs){ (const struct nlattr *)draft->data, draft->len };
}

void draft_put(struct draft *draft, int type, const void *data, size_t len);
void draft_put_number(struct draft *draft, int type, uint32_t number);
void draft_put_string(struct draft *draft, int type, const char *text);
/* Copies every attribute of @type. */
void draft_copy(struct draft *draft, struct attrs from, int type);
/* Returns what draft_close_nest() needs. */
int draft_open_nest(struct draft *draft, int type);
void draft_close_nest(struct draft *draft, int start);

/*
 * Writes the settings of an object in the one form that all its spellings
 * share: in the order of the fields, without state and without defaults.
 * Returns the length of the key, with which that form starts.
 */
int draft_normalise(struct draft *draft, const struct kind *kind, struct attrs attrs);

#endif
