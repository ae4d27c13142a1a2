// SPDX-License-Identifier: GPL-2.0

#include "core/trace.h"
#include "layer.h"
#include "output.h"
#include "screen/judge.h"
#include "screening.h"

/* A P-Abort: its tag, an ID and a cause, each with a length. */
#define SCCP_ABORT_MAX	16

struct sccp_case {
	struct screen_case c;
	struct tcap_network *network;
};

static bool sccp_rule_admits(const struct screen_case *c, const struct screen_rule *limit)
{
	atomic64_t *spent_until = &sccp_rule_of(limit)->spent_until;
	s64 now = ktime_get_ns(), spent = atomic64_read(spent_until), next;

	do {
		next = screen_spend(limit, spent, now);
	} while (next && !atomic64_try_cmpxchg_relaxed(spent_until, &spent, next));
	return next;
}

static bool sccp_find_context(const struct screen_case *c, struct tcap_tid id,
			      struct tcap_value *context, u8 oid[TCAP_OID_MAX])
{
	return sccp_ind_find_context(container_of(c, struct sccp_case, c)->network, id, context,
				     oid);
}

static noinline void sccp_trace_rule(const struct screen *screen, const struct sccp_indication *ind,
				     const struct screen_case *c, const struct screen_rule *rule,
				     const struct screen_verdict *verdict)
{
	struct tcap_pdu pdu;

	if (screen->syntax->decode(ind->msg.data, &pdu))
		pdu.type = TCAP_PKG_UNKNOWN;
	trace_tcap_screen(ind->network, rule ? rule->number : 0,
			  verdict ? verdict->action : TCAP_ACTION_COUNT,
			  verdict && verdict->unjudged, c->server, c->opc, &ind->msg, c->ssn,
			  pdu.type, verdict ? &verdict->operation : &(struct tcap_value){});
}

static void sccp_count_matches(const struct screen *screen, const struct sccp_indication *ind,
			       const struct screen_case *c, const u64 *matched)
{
	const struct screen_rule *rule;
	unsigned int word;
	u64 rules;

	for (word = 0; word < screen->words; word++) {
		for (rules = matched[word]; rules; rules &= rules - 1) {
			rule = screen->rules[64 * word + screen_lowest(rules)];
			this_cpu_inc(sccp_rule_of(rule)->counters->matched);
			if (trace_tcap_screen_enabled() && rule->action == TCAP_ACTION_COUNT)
				sccp_trace_rule(screen, ind, c, rule, NULL);
		}
	}
}

/* No cause says "forbidden", and this one tells a prober the least. */
static struct tcap_view sccp_write_abort(const struct screen *screen, struct tcap_tid to,
					 u8 buf[SCCP_ABORT_MAX])
{
	struct ber_writer w = ber_writer(buf, SCCP_ABORT_MAX);
	struct tcap_pdu abort = {
		.type = TCAP_PKG_ABORT,
		.dtid = to,
		.has_cause = true,
		.cause = screen->syntax == &tcap_ansi_syntax ? TCAP_ANSI_RESOURCE_UNAVAILABLE :
							       TCAP_ITU_RESOURCE_LIMITATION,
	};

	screen->syntax->encode(&w, w.pos, &abort, &(struct tcap_portion){});
	return tcap_view(w.pos, buf + SCCP_ABORT_MAX);
}

static void sccp_count_abort(struct tcap_network *network, int err)
{
	if (err)
		tcap_drop(network, TCAP_STAT_drop_reply_unsent);
	else
		tcap_count(network, TCAP_STAT_screen_tx_abort);
}

/* Whoever may still have a transaction is told: the sender, and a node that we relay to. */
static void sccp_abort(const struct screen *screen, const struct sccp_indication *ind,
		       const struct sccp_way *way)
{
	struct sccp_request request = { .batch = ind->batch, .no_retry = true };
	struct sccp_indication onward = *ind;
	u8 buf[SCCP_ABORT_MAX];
	struct sccp_path path;
	struct tcap_pdu pdu;

	screen->syntax->decode(ind->msg.data, &pdu);
	if (pdu.otid.len && pdu.type != TCAP_PKG_UNI && pdu.type < TCAP_PKG_END &&
	    tcap_may_answer_junk(ind->network)) {
		request.data = sccp_write_abort(screen, pdu.otid, buf);
		sccp_answer_path(ind, &path);
		sccp_count_abort(ind->network, sccp_send(ind->network, &path, &request));
	}
	if (way->relayed && pdu.dtid.len && pdu.type >= TCAP_PKG_CONTINUE &&
	    !sccp_is_out_of_hops(&ind->msg)) {
		onward.msg.data = sccp_write_abort(screen, pdu.dtid, buf);
		onward.msg.return_on_error = false;
		sccp_count_abort(ind->network, sccp_relay(&onward, &way->called, way->dpc, false));
	}
}

static noinline void sccp_screen_refuse(const struct screen *screen,
					const struct sccp_indication *ind,
					const struct sccp_way *way,
					const struct screen_verdict *verdict)
{
	enum tcap_counter reason = TCAP_STAT_drop_screen_rule;
	bool abort = verdict->action == TCAP_ACTION_ABORT;

	if (verdict->unjudged)
		reason = TCAP_STAT_drop_screen_unjudged;
	else if (verdict->action == TCAP_ACTION_LIMIT)
		reason = TCAP_STAT_drop_screen_limit;
	if (verdict->rule)
		this_cpu_inc(sccp_rule_of(verdict->rule)->counters->refused);
	/* What has been returned is never answered. */
	if (sccp_is_returned(ind->msg.type)) {
		tcap_drop(ind->network, reason);
		return;
	}
	if (verdict->action == TCAP_ACTION_RETURN)
		sccp_refuse(ind, reason, SCCP_UNQUALIFIED);
	else
		tcap_drop(ind->network, reason);
	if ((way->relayed || !sccp_ind_refused(ind, abort)) && abort)
		sccp_abort(screen, ind, way);
}

static noinline void sccp_steer(struct sccp_indication *ind, struct sccp_way *way,
				const struct screen_rule *rule)
{
	bool was_relayed = way->relayed;

	tcap_count(ind->network, TCAP_STAT_screen_steered);
	way->relayed = rule->to_pc != TCAP_UNSET &&
		       !tcap_is_own_pc(tcap_settings(ind->network), rule->to_pc);
	if (way->relayed) {
		way->dpc = rule->to_pc;
		if (way->called.flags & TCAP_ADDR_PC)
			way->called.pc = rule->to_pc;
		return;
	}
	if (was_relayed)
		ind->msg.called.ssn = way->called.ssn;
	if (rule->to_pc != TCAP_UNSET)
		ind->label.dpc = rule->to_pc;
	else
		ind->application = rule->application;
}

bool sccp_screen(const struct screen *screen, struct sccp_indication *ind, struct sccp_way *way)
{
	struct screen_verdict verdict __uninitialized;
	struct sccp_case own = {
		.c = {
			.msg = &ind->msg,
			.server = sccp_source_server(ind),
			.opc = ind->label.opc,
			.ssn = way->called.ssn,
			.admits = sccp_rule_admits,
			.find_context = way->relayed ? NULL : sccp_find_context,
		},
		.network = ind->network,
	};

	screen_judge(screen, &own.c, &verdict);
	sccp_count_matches(screen, ind, &own.c, verdict.matched);
	if (likely(verdict.action == TCAP_ACTION_ALLOW))
		return true;
	if (verdict.action == TCAP_ACTION_STEER) {
		sccp_steer(ind, way, verdict.rule);
		return true;
	}
	if (trace_tcap_screen_enabled())
		sccp_trace_rule(screen, ind, &own.c, verdict.rule, &verdict);
	sccp_screen_refuse(screen, ind, way, &verdict);
	return false;
}
