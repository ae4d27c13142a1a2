// SPDX-License-Identifier: GPL-2.0

#include "codec/name.h"
#include "rule.h"

#define OID_MORE	0x80

unsigned int screen_shorten_oid(const u8 *oid, unsigned int len, u8 to[TCAP_OID_MAX])
{
	unsigned int i, count = 0;
	u8 last = 0;

	for (i = 0; i < len; i++) {
		if (oid[i] == OID_MORE && last < OID_MORE)
			continue;
		last = oid[i];
		to[count++] = last;
	}
	return len && oid[len - 1] < OID_MORE ? count : 0;
}

void screen_rule_init(struct screen_rule *rule, struct screen_value *values)
{
	*rule = (struct screen_rule){ .action = TCAP_UNSET, .to_pc = TCAP_UNSET, .values = values };
}

static const char *screen_take_named(struct screen_value *value, const char *text, size_t size)
{
	value->len = TCAP_NAME_SIZE;
	if (!tcap_take_name(text, size, (char *)value->octets) || !value->octets[0])
		return "a name is 1 to 15 letters, digits and _.-";
	return NULL;
}

static const char *screen_take_title(struct screen_value *value, const char *text, size_t size)
{
	if (size && *text == '@')
		return screen_take_named(value, text + 1, size - 1);
	if (memchr(text, '\0', size))
		value->number = screen_key_parse(text);
	return value->number ? NULL : "a prefix is 1 to 15 of the digits 0-9 and a-f";
}

static bool screen_has_form(struct screen_network network, enum screen_match match, u8 form)
{
	if (match == SCREEN_CONTEXT)
		return form == TCAP_CODE_OID || (network.ansi && form == TCAP_CODE_INTEGER);
	if (network.ansi)
		return form == TCAP_CODE_NATIONAL || form == TCAP_CODE_PRIVATE;
	return form == TCAP_CODE_INTEGER || form == TCAP_CODE_OID;
}

static const char *screen_take_code(struct screen_value *value, struct screen_network network,
				    struct tcap_view payload)
{
	struct tcap_code code;

	if (payload.len < sizeof(code))
		return "a code is cut short";
	memcpy(&code, payload.data, sizeof(code));
	if (code.reserved || code.oid_len > TCAP_OID_MAX ||
	    payload.len != sizeof(code) + code.oid_len ||
	    (code.form == TCAP_CODE_OID ? code.value : code.oid_len))
		return "a code has a number or an object identifier, and nothing else";
	if (!screen_has_form(network, value->match, code.form))
		return "the network's variant has no code of this form";
	value->form = code.form;
	value->number = screen_code_number(code.form, code.value);
	value->len = screen_shorten_oid(payload.data + sizeof(code), code.oid_len, value->octets);
	if (code.form == TCAP_CODE_OID && !value->len)
		return "an object identifier is broken";
	return NULL;
}

static bool screen_get_number(struct tcap_view payload, u32 max, u32 *number)
{
	if (payload.len != sizeof(*number))
		return false;
	memcpy(number, payload.data, sizeof(*number));
	return *number <= max;
}

static const char *screen_take_number(struct screen_value *value, struct tcap_view payload, u32 max,
				      const char *sentence)
{
	u32 number;

	if (!screen_get_number(payload, max, &number))
		return sentence;
	value->number = number;
	return NULL;
}

static const char screen_large_pc[] = "point-code is too large for the network's pc-format";

static const char *screen_take_value(struct screen_value *value, struct screen_network network,
				     struct tcap_view payload)
{
	switch (value->match) {
	case SCREEN_AS:
		return screen_take_named(value, (const char *)payload.data, payload.len);
	case SCREEN_OPC:
		return screen_take_number(value, payload, BIT(network.pc_bits) - 1,
					  screen_large_pc);
	case SCREEN_CALLING:
	case SCREEN_CALLED:
		return screen_take_title(value, (const char *)payload.data, payload.len);
	case SCREEN_TYPE:
		return screen_take_number(value, payload, TCAP_TYPE_RETURNED,
					  "type has no such value");
	case SCREEN_CONTEXT:
	case SCREEN_OPERATION:
		return screen_take_code(value, network, payload);
	default:
		return screen_take_number(value, payload, 255, "ssn must be from 0 to 255");
	}
}

static const char *screen_take_condition(struct screen_rule *rule, struct screen_network network,
					 int attr, struct tcap_view payload)
{
	struct screen_value *value = &rule->values[rule->value_count];

	if (rule->value_count == TCAP_RULE_VALUES_MAX)
		return "a rule can have 256 values in its conditions";
	rule->value_count++;
	memset(value, 0, sizeof(*value));
	value->match = (attr - TCAP_A_SCREEN_AS) / 2;
	value->negated = (attr - TCAP_A_SCREEN_AS) % 2;
	rule->matches |= BIT(value->match);
	return screen_take_value(value, network, payload);
}

/* Attributes that say nothing of the rule itself are passed over. */
const char *screen_rule_take(struct screen_rule *rule, struct screen_network network, int attr,
			     struct tcap_view payload)
{
	if (screen_is_condition(attr))
		return screen_take_condition(rule, network, attr, payload);
	switch (attr) {
	case TCAP_A_SCREEN_NUMBER:
		return screen_get_number(payload, TCAP_UNSET - 1, &rule->number) && rule->number ?
		       NULL : "number must be from 1 to 4294967294";
	case TCAP_A_SCREEN_ACTION:
		return screen_get_number(payload, TCAP_ACTION_STEER, &rule->action) ?
		       NULL : "action has no such value";
	case TCAP_A_SCREEN_UNJUDGED:
		return screen_get_number(payload, true, &rule->unjudged) ?
		       NULL : "unjudged has no such value";
	case TCAP_A_SCREEN_RATE:
		return screen_get_number(payload, TCAP_RATE_MAX, &rule->rate) ?
		       NULL : "rate must be from 0 to 1000000";
	case TCAP_A_SCREEN_BURST:
		return screen_get_number(payload, TCAP_RATE_MAX, &rule->burst) ?
		       NULL : "burst must be from 0 to 1000000";
	case TCAP_A_SCREEN_TO_PC:
		return screen_get_number(payload, TCAP_UNSET, &rule->to_pc) &&
		       (rule->to_pc == TCAP_UNSET || !(rule->to_pc >> network.pc_bits)) ?
		       NULL : screen_large_pc;
	case TCAP_A_SCREEN_APPLICATION:
		return tcap_take_name((const char *)payload.data, payload.len, rule->application) ?
		       NULL : "application is up to 15 letters, digits and _.-";
	default:
		return NULL;
	}
}

const char *screen_rule_check(const struct screen_rule *rule)
{
	unsigned int ways = (rule->to_pc != TCAP_UNSET) + !!*rule->application;
	bool limits = rule->action == TCAP_ACTION_LIMIT, steers = rule->action == TCAP_ACTION_STEER;

	if (!rule->number)
		return "number is missing";
	if (rule->action == TCAP_UNSET)
		return "action is missing";
	if (limits && !rule->rate)
		return "action limit needs a rate";
	if (!limits && (rule->rate || rule->burst))
		return "rate and burst are only for action limit";
	if (steers && ways != 1)
		return "action steer needs either to-pc or application";
	if (!steers && ways)
		return "to-pc and application are only for action steer";
	if (rule->unjudged && (steers || rule->matches & SCREEN_TCAP_MATCHES))
		return "unjudged does not go with steer, type, context or operation";
	return NULL;
}

unsigned int screen_value_export(const struct screen_value *value, u8 to[SCREEN_PAYLOAD_MAX])
{
	struct tcap_code code = { value->number, value->form, value->len };
	char *text = (char *)to;

	if (value->form) {
		memcpy(to, &code, sizeof(code));
		memcpy(to + sizeof(code), value->octets, value->len);
		return sizeof(code) + value->len;
	}
	if (value->len) {
		*text = '@';
		memcpy(text + screen_is_set(value), value->octets, value->len);
	} else if (value->match == SCREEN_CALLING || value->match == SCREEN_CALLED) {
		screen_key_format(value->number, text);
	} else {
		memcpy(to, &code.value, sizeof(code.value));
		return sizeof(code.value);
	}
	return strlen(text) + 1;
}
