// SPDX-License-Identifier: GPL-2.0
/* Makes values from the catalogue. No two fields of one have the same contents. */
#include <stdio.h>

#include "fields.h"
#include "map/scalar.h"

/* More than any choice or enumeration has. */
#define TURNS	36

struct maker {
	struct map_value value;
	__u8 version;
	unsigned int turn, serial;
};

/* What tshark looks into, and would call malformed if it were arbitrary. */
static const char *const fixed[][2] = {
	{ "signalInfo", "0401a0" }, { "protocolId", "gsm-0408" }, { "bearerCap", "8090a3" },
	{ "sm-RP-SMEA", "04912143" }, { "sm-RP-UI", "0000" }, { "mme-Name", "036d6d65036f726701" },
	{ "v-gmlc-Address", "04c0000201" }, { "e-utranCellGlobalIdentity", "00f11000000101" },
	{ "trackingAreaIdentity", "00f1100001" }, { "routeingAreaIdentity", "00f110000102" },
	{ "timeAndTimezone", "0262210290030000" },
	{ "geographicalInformation", "1001020304050607" },
	{ "geodeticInformation", "00100102030405060708" }, { "diagnosticInfo", "00d300" },
	{ "ms-Classmark2", "5758a6" }, { "chargingCharacteristics", "0800" },
	{ "highLayerCompatibility", "9181" }, { "highLayerCompatibility2", "9181" },
	{ "ussd-DataCodingScheme", "15" }, { "ussd-String", "*100*1#" },
};

static const char *digits(struct maker *m, unsigned int count)
{
	return str("%.*s", count,
		   str("447%02u0123456789012345678901234567890123456", m->serial % 100));
}

static const char *octets(struct maker *m, unsigned int count)
{
	__u8 data[64];

	for (unsigned int i = 0; i < count; i++)
		data[i] = 1 + (m->serial + i) % 9;
	return hex(data, count);
}

static const char *scalar_text(struct maker *m, const struct type *type, const char *name)
{
	const struct scalar *scalar = type->scalar;

	m->serial++;
	for (size_t i = 0; i < ARRAY_SIZE(fixed); i++)
		if (!strcmp(name, fixed[i][0]))
			return fixed[i][1];
	if (type->count)
		return type->members[m->turn % type->count].name;
	if (scalar == &scalar_integer)
		return str("%lld", m->turn % 2 ? type->max : type->min);
	if (scalar->kind == MAP_BOOLEAN)
		return scalar == &scalar_null || m->turn % 2 ? "true" : "false";
	if (scalar->kind == MAP_OCTETS)
		return scalar == &scalar_opaque ? "9f7e00" : octets(m, type->min ?: 2);
	if (scalar == &scalar_oid)
		return "0.4.0.0.1.0.20.2";
	if (scalar == &scalar_cause)
		return str("%u,location=2", 16 + m->turn % 4);
	if (scalar == &scalar_cell)
		return str("%.*s", type->max == 3 ? 6 : type->max == 5 ? 11 : 16,
			   "262-07-4660-4661");
	if (scalar == &scalar_tbcd)
		return digits(m, type->max < 8 ? 2 * type->max : 15);
	return digits(m, 11 + m->turn % 2);
}

static void fill_tpdu(struct maker *m, struct map_node *node)
{
	bool submit = map_is(&m->value, "mo-forwardSM");
	struct map_value *value = &m->value;

	/* tshark takes the direction from the addresses. */
	if (!map_get(value, submit ? "sm-RP-DA.serviceCentreAddressDA" : "sm-RP-DA.imsi") ||
	    !map_get(value, submit ? "sm-RP-OA.msisdn" : "sm-RP-OA.serviceCentreAddressOA")) {
		map_add(value, node, "octets", "0200");
		return;
	}
	node = map_add(value, node, submit ? "submit" : "deliver", "");
	if (submit)
		map_add(value, node, "reference", "7");
	map_add(value, node, submit ? "destination" : "originator", digits(m, 11));
	map_add(value, node, "protocol", "0");
	map_add(value, node, "coding", "0");
	if (!submit)
		map_add(value, node, "time", "2026-12-20T09:30:00+01:00");
	map_add(value, node, "text", "Hello");
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void fill(struct maker *m, const struct type *type, struct map_node *parent,
		 const char *name, unsigned int turn)
{
	bool choice = type->shape == SHAPE_CHOICE || type->shape == SHAPE_INSIDE;
	const struct member *members[MEMBERS_MAX];
	struct map_node *node = parent;
	unsigned int count = 0;

	if (name)
		node = map_add(&m->value, parent, name,
			       type->scalar ? scalar_text(m, type, name) : "");
	CHECK(node);
	if (type->shape == SHAPE_TPDU)
		fill_tpdu(m, node);
	for (unsigned int i = 0; type->item && i < 2; i++)
		fill(m, type->item, node, i ? "1" : "0", turn + i);
	if (type->scalar || type->shape == SHAPE_TPDU)
		return;
	for (unsigned int i = 0; i < type->count; i++)
		if (type->members[i].versions & m->version)
			members[count++] = &type->members[i];
	for (unsigned int i = 0; i < count; i++)
		if (!choice || i == turn % count)
			fill(m, members[i]->type, node, members[i]->name,
			     choice ? turn / count : turn + i * (m->turn / 12));
}

void visit_specimens(void (*take)(struct map_value *value, const struct map_context *context))
{
	const struct catalogue *all = catalogue_get();
	static struct maker m;

	for (unsigned int i = 0; i < all->used.entries * all->used.contexts * 2 * TURNS; i++) {
		const struct entry *entry = &all->entries[i / TURNS / 2 / all->used.contexts];
		const struct map_context *context =
			&all->contexts[i / TURNS / 2 % all->used.contexts];
		bool result = i / TURNS % 2;

		/* Errors are the same in all contexts of one version. */
		if (!entry_is_in(entry, context) || (result && entry->role != TCAP_INVOKE) ||
		    (entry->role == TCAP_REC_USER_INFO && context->implied) ||
		    (entry->role != TCAP_INVOKE && !strcmp(entry->family, "map") &&
		     context->key != key_of("shortMsgGatewayContext")))
			continue;
		m.version = version_bit(context);
		m.turn = i % TURNS;
		m.serial = 0;
		map_start(&m.value, result ? TCAP_RESULT : entry->role, entry->name);
		fill(&m, (result ? &entry->result : &entry->argument)->type, m.value.nodes, NULL,
		     m.turn);
		check_context("%s in %s, turn %u", entry->name, context->name, m.turn);
		take(&m.value, context);
	}
}
