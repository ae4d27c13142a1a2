// SPDX-License-Identifier: GPL-2.0
#include "tcapctl/decode/describe.h"
#include "trial.h"

static struct trial *trial_of(const struct screen_case *c)
{
	return (struct trial *)((char *)c - offsetof(struct trial, c));
}

static bool admits(const struct screen_case *c, const struct screen_rule *limit)
{
	struct trial *trial = trial_of(c);
	unsigned int place = 0;
	__s64 next;

	while (trial->screening.rules[place] != limit)
		place++;
	next = screen_spend(limit, trial->spent_until[place], trial->time);
	trial->spent_until[place] = next ?: trial->spent_until[place];
	return next;
}

static u64 key_of(struct tcap_tid id, bool ours)
{
	return (u64)(id.len << 1 | ours) << 32 | id.value;
}

static struct opened *slot_of(struct trial *trial, u64 key)
{
	return &trial->opened[(key * SCREEN_HASH_FACTOR >> 32) % TRIAL_DIALOGUES];
}

static bool recall(struct trial *trial, u64 key, struct tcap_value *context, u8 oid[TCAP_OID_MAX])
{
	const struct opened *opened = slot_of(trial, key);

	*context = opened->context;
	context->oid = memcpy(oid, opened->oid, TCAP_OID_MAX);
	return opened->key == key;
}

static bool find_context(const struct screen_case *c, struct tcap_tid id,
			 struct tcap_value *context, u8 oid[TCAP_OID_MAX])
{
	return id.len && recall(trial_of(c), key_of(id, true), context, oid);
}

/* A Begin has the context, and the first Continue hands it on to the other end's ID. */
static void remember(struct trial *trial, const struct sccp_msg *msg, bool sent, bool received)
{
	const struct tcap_syntax *syntax = trial->screening.screen->syntax;
	struct tcap_portion portion = {};
	struct opened *opened;
	u8 oid[TCAP_OID_MAX];
	struct tcap_pdu pdu;

	if (sccp_is_returned(msg->type) || syntax->decode(msg->data, &pdu) || !pdu.otid.len)
		return;
	if (pdu.type == TCAP_PKG_BEGIN ?
	    pdu.dialogue.data && syntax->decode_portion(pdu.dialogue, &portion) :
	    !recall(trial, key_of(pdu.dtid, received), &portion.context, oid))
		return;
	opened = slot_of(trial, key_of(pdu.otid, sent));
	*opened = (struct opened){ key_of(pdu.otid, sent), portion.context };
	if (portion.context.form == TCAP_CODE_OID)
		memcpy(opened->oid, portion.context.oid, portion.context.oid_len);
}

static struct json_object *describe_verdict(const struct trial *trial,
					    const struct screen_verdict *verdict)
{
	struct json_object *json = must(json_object_new_object()), *matched;
	const struct screen_rule *rule = verdict->rule;

	json_set_string(json, "action", word_of(action_words, verdict->action));
	json_set_flag(json, "refused", screen_refuses(verdict->action));
	json_object_object_add(json, "rule", rule ? json_object_new_int64(rule->number) : NULL);
	json_set_flag(json, "unjudged", verdict->unjudged);
	describe_code(json, "operation", &verdict->operation);
	if (rule && rule->to_pc != TCAP_UNSET)
		json_set_number(json, "to_pc", rule->to_pc);
	if (rule && *rule->application)
		json_set_string(json, "application", rule->application);
	json_set_string(json, "as", *trial->c.server ? trial->c.server : NULL);
	matched = json_set(json, "matched", json_object_new_array());
	for (unsigned int i = 0; i < trial->screening.count; i++)
		if (verdict->matched[i / 64] >> i % 64 & 1)
			json_append(matched,
				    json_object_new_int64(trial->screening.rules[i]->number));
	return json;
}

struct json_object *trial_judge(struct trial *trial, const struct sccp_msg *msg, u32 opc, u32 dpc,
				u64 time)
{
	bool sent = node_has_pc(&trial->node, opc), relayed;
	bool received = !sent || node_has_pc(&trial->node, dpc);
	char server[TCAP_NAME_SIZE] = {};
	struct screen_verdict verdict;
	u8 ssn;

	remember(trial, msg, sent, received);
	relayed = node_translate(&trial->node, &msg->called, &ssn);
	if (!received || (!relayed && ssn == SCCP_SSN_MANAGEMENT))
		return NULL;
	if (!sent)
		snprintf(server, sizeof(server), "%s",
			 *trial->server ? trial->server : node_server_of(&trial->node, opc));
	trial->time = time;
	trial->c = (struct screen_case){
		msg, server, opc, ssn, admits, relayed ? NULL : find_context
	};
	screen_judge(trial->screening.screen, &trial->c, &verdict);
	return describe_verdict(trial, &verdict);
}
