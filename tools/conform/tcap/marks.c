// SPDX-License-Identifier: GPL-2.0
#include "conform/util.h"
#include "dialect.h"
#include "element.h"
#include "marks.h"
#include "value.h"

#define CONSTRUCTED	0x20
#define HEADER_LEN	2

static struct span span_of(struct view octets, struct view part)
{
	return (struct span){ part.data - octets.data, part.len };
}

/* An element that is missing has no octets, so the type that demands it stands for it. */
struct span span_of_fault(struct view octets, struct view unread)
{
	struct element element;

	if (!unread.len || unread.data == octets.data)
		return (struct span){ 0, octets.len < HEADER_LEN ? octets.len : HEADER_LEN };
	return span_of(octets, element_next(&unread, &element) ? element.whole : unread);
}

/* Returns whether there was something to change. */
static bool change_part(const struct vocabulary *vocabulary, const struct part *expected,
			struct part *part)
{
	enum field field = differing_field(vocabulary, expected, part, PEER_GETS);
	const char *wanted;

	if (expected->kind != part->kind) {
		part->kind = expected->kind;
		return true;
	}
	if (field == FIELD_COUNT)
		return false;
	wanted = expected->values[field] ?: "none";
	part_set(part, field, "%.*s", (int)strcspn(wanted, "|"), wanted);
	if (part_is(part, field, "any"))
		part_give(part, field, NULL);
	return true;
}

/* Changes the first thing in which @message differs. */
static void change(const struct vocabulary *vocabulary, const struct message *expected,
		   struct message *message)
{
	bool changed = change_part(vocabulary, &expected->head, &message->head);
	struct part *surplus;

	for (size_t i = 0; !changed && i < message->count && i < expected->count; i++)
		changed = change_part(vocabulary, &expected->components[i],
				      &message->components[i]);
	if (!changed && message->count < expected->count) {
		message_add(message, KIND_RESULT);
		return;
	}
	if (changed || message->count <= expected->count)
		return;
	surplus = &message->components[expected->count];
	surplus->kind = surplus->kind == KIND_RESULT ? KIND_INVOKE : KIND_RESULT;
}

static bool same_octets(struct view a, struct view b)
{
	return a.len == b.len && !memcmp(a.data, b.data, a.len);
}

/*
 * Follows the way to where @before and @after part, in the octets as they came.
 * Those may have other forms of length, so they cannot be compared themselves.
 */
static struct span follow(struct view octets, struct view before, struct view after)
{
	struct element came, was, is;
	struct view rest = octets;
	struct span parent = {};

	while (element_next(&rest, &came) && element_next(&before, &was)) {
		if (!element_next(&after, &is) || was.tag != is.tag)
			return span_of(octets, came.whole);
		if (same_octets(was.whole, is.whole))
			continue;
		if (!(came.tag & CONSTRUCTED))
			return span_of(octets, came.whole);
		parent = (struct span){ came.whole.data - octets.data,
					came.contents.data - came.whole.data };
		rest = came.contents;
		before = was.contents;
		after = is.contents;
	}
	return parent;
}

struct span span_of_difference(const struct vocabulary *vocabulary, struct view octets,
			       const struct message *expected, const struct message *seen)
{
	struct octets before, after;
	struct message message;
	bool encoded;

	if (expected->head.kind < KIND_UNI || seen->head.kind > KIND_P_ABORT)
		return (struct span){ 0, octets.len };
	if (expected->head.kind != seen->head.kind)
		return (struct span){ 0, 1 };
	message_copy(&message, seen);
	if (!expected->head.values[FIELD_PORTION])
		part_give(&message.head, FIELD_PORTION, NULL);
	encoded = !message_encode(vocabulary, &message, &before);
	change(vocabulary, expected, &message);
	encoded = encoded && !message_encode(vocabulary, &message, &after);
	message_clear(&message);
	return encoded ? follow(octets, octets_view(&before), octets_view(&after)) :
			 (struct span){};
}
