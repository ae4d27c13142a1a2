// SPDX-License-Identifier: GPL-2.0
/* The contents of a Facility element, and of a name. What is read is written back the same. */

#include "codec/rose.h"
#include "fuzz/fuzz.h"
#include "lib/check.h"
#include "qsig/lib/facility.h"

static void check_name(const struct tcap_comp *component)
{
	struct qsig_event event = {
		.type = QSIG_EVENT_INVOKE,
		.data = component->parameter.data,
		.len = component->parameter.len,
	};
	struct qsig_name name, again;
	u8 argument[QSIG_MESSAGE_MAX];
	int len;

	if (qsig_name_decode(&event, &name))
		return;
	len = qsig_name_encode(&name, argument, sizeof(argument));
	/* Fifty octets of another character set may be more in UTF-8. */
	if (len == -EMSGSIZE)
		return;
	CHECK(len > 0);
	event.data = argument;
	event.len = len;
	CHECK_EQ(0, qsig_name_decode(&event, &again));
	check_string(name.text, again.text);
	CHECK(name.presentation == again.presentation || !name.text[0]);
}

static void check_entity(const struct entity *want, const struct entity *seen)
{
	CHECK(want->type == seen->type && want->address_len == seen->address_len);
	CHECK(!memcmp(want->address, seen->address, want->address_len));
}

static void check_header(const struct facility *facility)
{
	u8 octets[2 * QSIG_MESSAGE_MAX];
	struct ber_writer w = ber_writer(octets, sizeof(octets));
	struct facility again;

	ber_wrap(&w, BER_NULL, w.pos);
	facility_put_header(&w, &facility->extension, facility->interpretation);
	CHECK(facility_parse_extension(tcap_view(w.pos, octets + sizeof(octets)), &again));
	CHECK(facility_parse_apdus(&again));
	CHECK_EQ(facility->interpretation, again.interpretation);
	CHECK_EQ(facility->extension.present, again.extension.present);
	check_entity(&facility->extension.source, &again.extension.source);
	check_entity(&facility->extension.destination, &again.extension.destination);
}

int fuzz_one(const uint8_t *data, size_t size)
{
	struct tcap_view contents = { data, size };
	struct tcap_comp component;
	struct facility facility;
	struct ber_reader r;

	if (!element_valid(IE_FACILITY, contents) || !facility_parse_extension(contents, &facility))
		return 0;
	if (facility.extension.destination.address_len)
		entity_has_address(&facility.extension.destination, "1000");
	if (!facility_parse_apdus(&facility))
		return 0;
	check_header(&facility);
	r = ber_reader(facility.apdus);
	while (!ber_done(&r) && !rose_decode(&r, INVOKE_ID_OCTETS, &component))
		check_name(&component);
	return 0;
}
