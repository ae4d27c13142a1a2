// SPDX-License-Identifier: GPL-2.0
/* TCAP. The class of the first tag tells the variants apart. */
#include "describe.h"
#include "dissect.h"

#define CLASS_PRIVATE	0xc0

static const char *const package_names[] = {
	"unknown", "uni", "begin", "continue", "end", "abort"
};

static const char *const apdu_names[] = {
	[TCAP_APDU_AARQ] = "aarq", [TCAP_APDU_AARE] = "aare", [TCAP_APDU_ABRT] = "abrt",
	[TCAP_APDU_AUDT] = "audt", [TCAP_APDU_USER] = "user", [TCAP_APDU_ANSI] = "ansi",
};

static const char *const fault_names[] = {
	[TCAP_FAULT_UNRECOGNIZED] = "unknown type",
	[TCAP_FAULT_INCORRECT] = "an element is missing, out of place or of the wrong size",
	[TCAP_FAULT_MALFORMED] = "bad BER: a wrong tag or length",
};

/* The codec names the part that is wrong; this finds the element in it, or gives @otherwise. */
static const u8 *find_bad_ber(struct tcap_view view, const u8 *otherwise)
{
	struct ber_reader stack[BER_DEPTH_MAX] = { ber_reader(view) }, *r = stack;
	struct ber_element e;

	for (;;) {
		if (ber_next(r, &e)) {
			if (e.tag & BER_CONSTRUCTED && r < stack + BER_DEPTH_MAX - 1)
				*++r = ber_reader(e.value);
		} else if (!ber_done(r)) {
			return r->pos;
		} else if (r-- == stack) {
			return otherwise;
		}
	}
}

static void put_tid(struct json_object *json, const char *key, struct tcap_tid tid)
{
	u8 octets[4];

	tcap_put_be32(octets, tid.value);
	if (tid.len)
		json_set_hex(json, key, octets + 4 - tid.len, tid.len);
}

static struct json_object *describe_portion(const struct tcap_portion *portion)
{
	struct json_object *json = json_typed(apdu_names[portion->apdu]);

	describe_code(json, "context", &portion->context);
	json_mark(json, "no_version", portion->no_version);
	json_mark(json, "foreign_version", portion->foreign_version);
	if (portion->apdu == TCAP_APDU_AARE)
		json_set_string(json, "result", portion->rejected ? "rejected" : "accepted");
	if (portion->rejected || portion->apdu == TCAP_APDU_ABRT)
		json_set_string(json, "source", portion->by_provider ? "provider" : "user");
	if (portion->rejected || portion->diagnostic)
		json_set_number(json, "diagnostic", portion->diagnostic);
	describe_code(json, "security", &portion->security);
	describe_octets(json, "confidentiality", portion->confidentiality);
	describe_octets(json, "user_info", portion->user_info);
	return json;
}

static void dissect_portion(struct dissector *d, struct json_object *message,
			    const struct tcap_syntax *syntax, struct tcap_view contents)
{
	struct tcap_portion portion;
	enum tcap_fault fault = syntax->decode_portion(contents, &portion);

	if (fault) {
		const u8 *bad = find_bad_ber(contents, NULL);

		dissect_fault(d, message, "tcap", bad ?: contents.data, "dialogue portion: %s",
			      fault_names[bad ? TCAP_FAULT_MALFORMED : fault]);
		return;
	}
	json_set(json_object_object_get(message, "tcap"), "dialogue", describe_portion(&portion));
	if (portion.bad_user_info)
		dissect_fault(d, message, "tcap", portion.user_info.data,
			      "user information: not a series of EXTERNALs");
}

static void dissect_components(struct dissector *d, struct json_object *message,
			       const struct tcap_syntax *syntax, struct tcap_view contents)
{
	enum tcap_variant variant = syntax == &tcap_ansi_syntax;
	struct ber_reader r = ber_reader(contents);
	struct json_object *list;
	struct tcap_comp comp;
	enum tcap_fault fault;

	list = json_set(json_object_object_get(message, "tcap"), "components",
			json_object_new_array());
	while (!ber_done(&r)) {
		const u8 *at = r.pos;

		fault = syntax->decode_component(&r, &comp);
		if (!fault) {
			json_append(list, describe_component(variant, &comp));
			continue;
		}
		if (fault == TCAP_FAULT_MALFORMED)
			at = find_bad_ber(tcap_view(at, r.pos), at);
		dissect_fault(d, message, "tcap", at, "component %zu: %s",
			      json_object_array_length(list) + 1, fault_names[fault]);
		return;
	}
}

void dissect_tcap(struct dissector *d, struct json_object *message, struct tcap_view wire)
{
	enum tcap_variant variant = wire.len && wire.data[0] >= CLASS_PRIVATE;
	const struct tcap_syntax *syntax = variant ? &tcap_ansi_syntax : &tcap_itu_syntax;
	struct json_object *json;
	enum tcap_fault fault;
	struct tcap_pdu pdu;

	fault = syntax->decode(wire, &pdu);
	json = json_set(message, "tcap", json_typed(package_names[pdu.type]));
	describe_package(json, variant);
	json_set_string(json, "variant", variant ? "ansi" : "itu");
	json_mark(json, "no_permission", pdu.no_permission);
	put_tid(json, "otid", pdu.otid);
	put_tid(json, "dtid", pdu.dtid);
	if (pdu.has_cause)
		describe_abort_cause(json, variant, pdu.cause);
	describe_octets(json, "abort_info", pdu.abort_info);
	if (fault)
		dissect_fault(d, message, "tcap", pdu.fault_at, "transaction portion: %s",
			      fault_names[fault]);
	if (pdu.type == TCAP_PKG_UNKNOWN)
		return;
	if (pdu.dialogue.data)
		dissect_portion(d, message, syntax, pdu.dialogue);
	dissect_components(d, message, syntax, pdu.components.data ? pdu.components :
							     (struct tcap_view){ wire.data, 0 });
}
