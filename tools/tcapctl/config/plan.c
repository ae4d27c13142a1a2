// SPDX-License-Identifier: GPL-2.0
/*
 * What does no harm comes first, so that a refusal usually arrives before any
 * traffic has been disturbed:
 *
 * 1. deleting what must be made anew, because a fixed setting changes;
 * 2. additions, and changes that keep traffic flowing, with all that concerns
 *    screening before any link that could come up without it;
 * 3. changes that restart a link or server;
 * 4. the other deletions.
 */
#include "plan.h"

const struct field *items_differ_in(const struct item *a, const struct item *b, unsigned int flags)
{
	const struct field *field;

	for_each_field(field, a->kind->fields) {
		if (!(field->flags & flags))
			continue;
		if (field->flags & FIELD_DERIVED ?
		    item_number(a, field->attr) != item_number(b, field->attr) :
		    !attrs_agree(item_attrs(a), item_attrs(b), field->attr))
			return field;
	}
	return NULL;
}

/* Whether the object of this name exists, and has to be deleted and added again. */
static bool is_remade(const struct plan *plan, enum kind_id id, const char *name)
{
	unsigned int flags = FIELD_FIXED | (plan->clear_first ? FIELD_RESTART : 0);
	const struct item *old = config_named(plan->now, id, name);
	const struct item *new = old ? config_find(plan->wanted, old) : NULL;

	return new && items_differ_in(old, new, flags);
}

/* The module deletes what depends on an object along with it. */
static bool goes_early(const struct plan *plan, const struct item *old)
{
	enum kind_id id = kind_id(old->kind);

	if (is_remade(plan, KIND_NETWORK, item_network(old)))
		return true;
	if (id == KIND_ROUTE)
		return is_remade(plan, KIND_AS, attrs_string(item_attrs(old), TCAP_A_ROUTE_AS));
	return (id == KIND_LINK || id == KIND_AS) && is_remade(plan, id, item_name(old));
}

static bool loses_link(const struct plan *plan, const struct item *old)
{
	const struct nlattr *link;

	if (old->kind == &kinds[KIND_AS])
		for_each_attr(link, item_attrs(old), TCAP_A_AS_LINK)
			if (is_remade(plan, KIND_LINK, nla_data(link)))
				return true;
	return false;
}

static void add_step(struct plan *plan, struct step step)
{
	plan->steps = grow(plan->steps, plan->count, sizeof(*plan->steps));
	plan->steps[plan->count++] = step;
}

/* Screening is left to go with its network, so that it lasts as long as the links. */
static void plan_deletions(struct plan *plan, bool early)
{
	enum kind_id id = KIND_PREFIX;
	const struct item *old;

	while (id--) {
		for_each_item(old, plan->now, id) {
			bool forced = goes_early(plan, old);

			if (!forced && config_find(plan->wanted, old))
				continue;
			if (early == (forced || plan->clear_first))
				add_step(plan, (struct step){ old });
		}
	}
}

static void plan_item(struct plan *plan, const struct item *new, bool interrupting)
{
	const struct item *old = config_find(plan->now, new);

	if (old && goes_early(plan, old))
		old = NULL;
	if (old && old->len == new->len && !memcmp(old->data, new->data, new->len) &&
	    !loses_link(plan, old))
		return;
	if (interrupting == (old && items_differ_in(old, new, FIELD_RESTART)))
		add_step(plan, (struct step){ old, new, interrupting });
}

static void plan_kind(struct plan *plan, enum kind_id id, bool interrupting)
{
	const struct item *new;

	for_each_item(new, plan->wanted, id)
		plan_item(plan, new, interrupting);
}

/* These steps stand together, for they make one transaction. Deleting makes room. */
static void plan_screening(struct plan *plan, const char *network)
{
	bool remade = is_remade(plan, KIND_NETWORK, network);
	const struct item *item;
	enum kind_id id;

	for (id = KIND_PREFIX; id <= KIND_SCREEN && !remade; id++)
		for_each_item(item, plan->now, id)
			if (!strcmp(item_network(item), network) &&
			    !config_find(plan->wanted, item))
				add_step(plan, (struct step){ item });
	for (id = KIND_PREFIX; id <= KIND_SCREEN; id++)
		for_each_item(item, plan->wanted, id)
			if (!strcmp(item_network(item), network))
				plan_item(plan, item, false);
}

void plan_make(struct plan *plan)
{
	const struct item *network;
	enum kind_id id;

	plan_deletions(plan, true);
	plan_kind(plan, KIND_NETWORK, false);
	for_each_item(network, plan->wanted, KIND_NETWORK)
		plan_screening(plan, item_name(network));
	for (id = KIND_LINK; id < KIND_PREFIX; id++)
		plan_kind(plan, id, false);
	plan_kind(plan, KIND_LINK, true);
	plan_kind(plan, KIND_AS, true);
	plan_deletions(plan, false);
}
