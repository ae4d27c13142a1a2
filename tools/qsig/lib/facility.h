/* SPDX-License-Identifier: GPL-2.0 */
/* The contents of a Facility element. */
#ifndef QSIG_FACILITY_H
#define QSIG_FACILITY_H

#include "codec/ber.h"
#include "element.h"

#define INVOKE_ID_OCTETS	2

/* The longest PartyNumber has a type and twenty digits, all in long form. */
#define PARTY_NUMBER_MAX	40

enum entity_type {
	ENTITY_END,
	ENTITY_ANY,
};

struct entity {
	enum entity_type type;
	u8 address_len;			/* 0 if it has none */
	u8 address[PARTY_NUMBER_MAX];	/* a whole PartyNumber */
};

/* The Network Facility Extension. */
struct extension {
	bool present;
	struct entity source, destination;
};

struct facility {
	enum qsig_profile profile;
	struct extension extension;
	enum qsig_interpretation interpretation;
	struct tcap_view apdus;
};

/*
 * A transit PINX needs only the first step, which leaves the rest in
 * @facility->apdus. If either fails, the element is to be discarded.
 */
bool facility_parse_extension(struct tcap_view contents, struct facility *facility);
bool facility_parse_apdus(struct facility *facility);

/* Writes all that goes before the APDUs. */
void facility_put_header(struct ber_writer *w, const struct extension *extension,
			 enum qsig_interpretation interpretation);

/* @digits may be empty. */
struct entity entity_at(enum entity_type type, const char *digits);
bool entity_has_address(const struct entity *entity, const char *digits);

#endif
