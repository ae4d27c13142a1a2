// SPDX-License-Identifier: GPL-2.0
/* tcapctl judges files without the module. The two must agree on every range and default. */
#include <sched.h>

#include "lib/harness.h"

#include "tcapctl/objects/control.h"
#include "tcapctl/objects/kernel.h"
#include "tcapctl/objects/schema.h"

/* All that an object needs. Screening is judged by the same code on both sides. */
static const char *const objects[KIND_PREFIX] = {
	"x point-code 9", "x network core disabled remote ::1", "x network core",
	"0 as peer", "7 network core target 1", "7 network core",
};

static struct kernel kernel;
static struct draft dumped;

static int keep_last(void *context, uint8_t cmd, struct attrs attrs)
{
	memcpy(dumped.data, attrs.head, attrs.len);
	dumped.len = attrs.len;
	return 0;
}

static uint32_t highest(const struct field *field)
{
	uint32_t last = 0;

	if (field->max)
		return field->max;
	if (field->type == &type_flag)
		return 1;
	if (field->type == &type_time)
		return TCAP_TIMEOUT_MAX;
	while (field->words && field->words[last + 1])
		last++;
	return last;
}

/* The object that was dumped, with one setting changed and none in its way. */
static bool module_takes(const struct kind *kind, const struct field *changed, uint32_t number)
{
	static struct draft draft;
	struct request request = { .cmd = kind->new_cmd, .flags = NLM_F_REPLACE };
	const struct field *field;
	unsigned int failed;

	draft_start(&draft);
	for_each_field(field, kind->fields) {
		if (field == changed)
			draft_put_number(&draft, field->attr, number);
		else if (field->flags & FIELD_STATE)
			continue;
		else if (field->type == &type_time && strstr(field->keyword, "-min"))
			draft_put_number(&draft, field->attr, field->min);
		else if (field->type == &type_time && strstr(field->keyword, "-max"))
			draft_put_number(&draft, field->attr, highest(field));
		else
			draft_copy(&draft, draft_attrs(&dumped), field->attr);
	}
	request.object = (struct view){ .kind = kind, .attrs = draft_attrs(&draft) };
	return !kernel_change(&kernel, &request, 1, &failed);
}

static void check_range(const struct kind *kind, const struct field *field)
{
	/* rto-max is its bound. */
	uint32_t most = !strcmp(field->keyword, "rto-min") ? UINT16_MAX : highest(field);
	uint32_t least = field->min;

	if (field->flags & FIELD_DERIVED && field->type == &type_number)
		least = !module_takes(kind, field, 0);
	CHECK(module_takes(kind, field, least) && module_takes(kind, field, most));
	CHECK(!least || !module_takes(kind, field, least - 1));
	CHECK(!module_takes(kind, field, highest(field) + 1));
}

static unsigned int check_kind(const struct kind *kind)
{
	const struct field *field;
	unsigned int checked = 0;
	uint32_t preset;

	CHECK_EQ(0, control_run(NULL, "%s add %s", kind->name, objects[kind_id(kind)]));
	CHECK_EQ(0, kernel_dump(&kernel, kind->get_cmd, keep_last, NULL));
	for_each_field(field, kind->fields) {
		check_context("%s %s", kind->name, field->keyword);
		if (field->flags & (FIELD_STATE | FIELD_REQUIRED) || !field->type ||
		    field->type->size != sizeof(uint32_t))
			continue;
		preset = kind_number(kind, (struct attrs){}, field->attr);
		if (!strstr(objects[kind_id(kind)], field->keyword))
			CHECK_EQ(preset, attrs_number(draft_attrs(&dumped), field->attr, preset));
		if (highest(field) && !(field->flags & FIELD_FIXED) &&
		    strcmp(field->keyword, "listen") && strcmp(field->keyword, "disabled")) {
			check_range(kind, field);
			checked++;
		}
	}
	return checked;
}

TEST(tcapctl_and_the_module_agree)
{
	unsigned int checked = 0;

	CHECK_CALL(unshare(CLONE_NEWNET));
	CHECK_EQ(0, control_run(NULL, "network add core point-code 1"));
	CHECK_EQ(0, control_run(NULL, "as add peer"));
	for (int id = KIND_PREFIX - 1; id >= 0; id--)
		checked += check_kind(&kinds[id]);
	CHECK(checked >= 45);
}
