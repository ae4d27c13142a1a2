// SPDX-License-Identifier: GPL-2.0
#include "common/textfile.h"
#include "names.h"
#include "tcapctl/failure.h"
#include "tcapctl/json.h"

static struct map_value value;

int names_load(struct attrs args, int attr)
{
	const char *path = attrs_string(args, attr);
	struct map_fault fault;
	struct textfile file;
	int err;

	if (!*path)
		return 0;
	err = textfile_open(&file, path);
	if (err)
		return misuse(-err, "%s: %s", path, file.error);
	err = map_describe(file.text, &fault);
	textfile_close(&file);
	return err ? misuse(-err, "%s:%d: %s", path, fault.offset, fault.reason) : 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): a description bounds the depth. */
static struct json_object *node_json(const struct map_node *node)
{
	struct json_object *json;

	if (node->kind == MAP_INTEGER)
		return json_object_new_int64(strtoll(node->text, NULL, 10));
	if (node->kind == MAP_BOOLEAN)
		return json_object_new_boolean(!strcmp(node->text, "true"));
	if (node->kind != MAP_GROUP && node->kind != MAP_LIST)
		return json_object_new_string(node->text);
	json = must(node->kind == MAP_LIST ? json_object_new_array() : json_object_new_object());
	for (const struct map_node *inner = node->first; inner; inner = inner->next) {
		if (node->kind == MAP_LIST)
			json_append(json, node_json(inner));
		else
			json_set(json, inner->name, node_json(inner));
	}
	return json;
}

static void add_fields(struct json_object *json, int err)
{
	struct json_object *fault;

	if (!err && value.nodes->first)
		json_set(json, "fields", node_json(value.nodes));
	if (!err || err == -ENOENT)
		return;
	fault = json_set(json, "fields_fault", json_object_new_object());
	json_set_string(fault, "field", *value.fault.field ? value.fault.field : NULL);
	json_set_number(fault, "offset", MAX(value.fault.offset, 0));
	json_set_string(fault, "reason", value.fault.reason);
}

static void name_information(struct json_object *dialogue, const struct map_context *context)
{
	struct {
		struct tcap_rec rec;
		__u8 data[TCAP_WIRE_MAX];
	} info = { { .type = TCAP_REC_USER_INFO, .head = sizeof(info.rec) } };
	ssize_t len = hex_parse(json_string(dialogue, "user_info") ?: "", info.data,
				sizeof(info.data), NULL);
	int err;

	if (len <= 0)
		return;
	/* Their identifiers tell the families apart. */
	info.rec.len = sizeof(info.rec) + len;
	err = map_read(&value, context ?: map_context_for("sendRoutingInfoForSM"), &info.rec);
	if (err == -ENOENT && !context)
		err = map_read(&value, map_context_for("initialDP"), &info.rec);
	add_fields(dialogue, err);
}

static enum tcap_rec_type role_of(const struct json_object *component)
{
	enum tcap_rec_type role;

	for (role = TCAP_INVOKE; role <= TCAP_ERROR; role++)
		if (!strcmp(json_string(component, "type"), tcap_record_name(role)))
			return role;
	return 0;
}

static void name_component(struct json_object *json, struct naming *naming, bool opens)
{
	const struct map_context *context = naming->context;
	enum tcap_rec_type role = role_of(json);
	__u8 parameter[TCAP_WIRE_MAX];
	struct tcap_ident code;
	ssize_t len;
	int err;

	len = hex_parse(json_string(json, "parameter") ?: "", parameter, sizeof(parameter), NULL);
	if (!role || len < 0 || tcap_parse_ident(json_string(json, "code") ?: "", &code))
		return;
	if (!naming->settled)
		context = map_guess(&value, opens, role, &code, parameter, len);
	if (context && opens)
		*naming = (struct naming){ context, true };
	err = map_decode(&value, context, role, &code, parameter, len);
	if (err == -ENOENT)
		return;
	json_set_string(json, "code_name", value.nodes->name);
	json_mark(json, "guessed", !naming->settled);
	add_fields(json, err);
}

void names_add(struct json_object *message, struct naming *naming)
{
	struct json_object *components = json_object_object_get(message, "components"), *component;
	struct json_object *dialogue = json_object_object_get(message, "dialogue");
	bool opens = !strcmp(json_string(message, "type"), "begin");
	const char *named = json_string(dialogue, "context");

	if (named) {
		*naming = (struct naming){ map_context(named), true };
		if (naming->context)
			json_set_string(dialogue, "context_name", naming->context->name);
	}
	name_information(dialogue, naming->context);
	if (components)
		json_for_each(component, components)
			name_component(component, naming, opens);
}

/* Both ends of a dialogue come to know the same, each under its own ID. */
void names_add_tracked(struct json_object *message, struct dialogues *dialogues)
{
	const char *dtid = json_string(message, "dtid"), *otid = json_string(message, "otid");
	uint32_t tids[] = { strtoul(dtid ?: "", NULL, 16), strtoul(otid ?: "", NULL, 16) };
	struct naming naming = {};

	if (dtid && dialogues->slots[tids[0] % REMEMBERED_MAX].tid == tids[0])
		naming = dialogues->slots[tids[0] % REMEMBERED_MAX].naming;
	names_add(message, &naming);
	for (size_t i = !dtid; i < ARRAY_SIZE(tids) - !otid; i++) {
		dialogues->slots[tids[i] % REMEMBERED_MAX].tid = tids[i];
		dialogues->slots[tids[i] % REMEMBERED_MAX].naming = otid ? naming :
									   (struct naming){};
	}
}
