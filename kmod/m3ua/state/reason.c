// SPDX-License-Identifier: GPL-2.0
/* What the operator is told of a link: why it is not active, what is refused, its paths. */

#include "core/notice.h"
#include "service.h"

/* A stream of refusals makes one notice in this time. */
#define M3UA_REFUSAL_INTERVAL	HZ

void m3ua_link_set_reason(struct m3ua_link *link, const char *reason)
{
	lockdep_assert_held(&link->network->m3ua->lock);
	if (!strcmp(reason, link->reason))
		return;
	strscpy(link->reason, reason, sizeof(link->reason));
	tcap_notice(link->network, TCAP_CMD_LINK_NEW, link);
}

/* Whatever happens on the way to a planned end is not the reason. */
void m3ua_link_explain(struct m3ua_link *link, const char *format, ...)
{
	char reason[sizeof(link->reason)];
	va_list args;

	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);
	if (!link->farewell)
		m3ua_link_set_reason(link, reason);
}

/* The plain reasons of a link whose ASP is up. */
void m3ua_link_explain_inactive(struct m3ua_link *link)
{
	if (hlist_empty(&link->members))
		m3ua_link_explain(link, "in no application server");
	else if (link->local_up)
		m3ua_link_explain(link, "awaiting ASP Active Ack");
	else
		m3ua_link_explain(link, "awaiting the peer's ASP Active");
}

void m3ua_transport_ind_trouble(struct m3ua_transport *transport, const char *what,
				const char *why)
{
	struct m3ua_link *link = m3ua_link_of(transport);

	mutex_lock(&link->network->m3ua->lock);
	m3ua_link_explain(link, "%s%s%s", what, why ? ": " : "", why ?: "");
	mutex_unlock(&link->network->m3ua->lock);
}

void m3ua_transport_ind_stranger(struct m3ua_transport *transport, const char *who)
{
	struct m3ua_layer *m3ua = transport->network->m3ua;

	mutex_lock(&m3ua->lock);
	strscpy(m3ua->stranger, who, sizeof(m3ua->stranger));
	mutex_unlock(&m3ua->lock);
}

void m3ua_transport_ind_paths(struct m3ua_transport *transport, const struct m3ua_paths *paths)
{
	struct m3ua_link *link = m3ua_link_of(transport);
	bool changed;

	mutex_lock(&link->network->m3ua->lock);
	changed = paths->down != link->paths.down;
	link->paths = *paths;
	if (changed)
		tcap_notice(link->network, TCAP_CMD_LINK_NEW, link);
	mutex_unlock(&link->network->m3ua->lock);
}

static const char *m3ua_error_name(u32 error)
{
	static const char * const names[] = {
		[M3UA_ERR_VERSION]		= "invalid version",
		[M3UA_ERR_CLASS]		= "unsupported message class",
		[M3UA_ERR_TYPE]			= "unsupported message type",
		[M3UA_ERR_MODE]			= "unsupported traffic mode",
		[M3UA_ERR_UNEXPECTED]		= "unexpected message",
		[M3UA_ERR_PROTOCOL]		= "protocol error",
		[M3UA_ERR_STREAM]		= "invalid stream",
		[M3UA_ERR_BLOCKED]		= "management blocking",
		[M3UA_ERR_ASP_ID_NEEDED]	= "ASP identifier required",
		[M3UA_ERR_ASP_ID]		= "invalid ASP identifier",
		[M3UA_ERR_VALUE]		= "invalid parameter value",
		[M3UA_ERR_FIELD]		= "parameter field error",
		[M3UA_ERR_PARAMETER]		= "unexpected parameter",
		[M3UA_ERR_STATUS_UNKNOWN]	= "destination status unknown",
		[M3UA_ERR_APPEARANCE]		= "invalid network appearance",
		[M3UA_ERR_MISSING]		= "missing parameter",
		[M3UA_ERR_CONTEXT]		= "invalid routing context",
		[M3UA_ERR_NO_AS]		= "no configured AS",
	};

	return error < ARRAY_SIZE(names) && names[error] ? names[error] : "unknown";
}

static const char *m3ua_type_name(enum m3ua_type type)
{
	switch (type) {
	case M3UA_DATA:
		return "DATA";
	case M3UA_ASPUP:
		return "ASP Up";
	case M3UA_ASPAC:
		return "ASP Active";
	default:
		return "message";
	}
}

/* The parameter that @error is about, as " VALUE", if @msg has it. */
static void m3ua_format_culprit(char *text, size_t size, u32 error, const struct m3ua_msg *msg)
{
	enum m3ua_param param = error == M3UA_ERR_APPEARANCE ? M3UA_P_APPEARANCE :
				error == M3UA_ERR_MODE ? M3UA_P_MODE :
				error == M3UA_ERR_ASP_ID ? M3UA_P_ASP_ID : M3UA_P_CONTEXT;
	bool has_culprit = param != M3UA_P_CONTEXT || error == M3UA_ERR_CONTEXT;

	*text = '\0';
	if (has_culprit && m3ua_words(msg, param))
		snprintf(text, size, " %u", m3ua_word(msg, param, 0));
}

static void m3ua_note_refusal(struct m3ua_link *link, const char *who, u32 error,
			      const struct m3ua_msg *msg, bool explains)
{
	bool news = !link->refusal[0] || jiffies - link->refused_at >= M3UA_REFUSAL_INTERVAL;
	char culprit[12];

	m3ua_format_culprit(culprit, sizeof(culprit), error, msg);
	snprintf(link->refusal, sizeof(link->refusal), "%s Error %u (%s%s)", who, error,
		 m3ua_error_name(error), culprit);
	if (explains && link->state != TCAP_LINK_ACTIVE)
		m3ua_link_explain(link, "%s", link->refusal);
	if (!news)
		return;
	link->refused_at = jiffies;
	tcap_notice(link->network, TCAP_CMD_LINK_NEW, link);
}

/* We answer @msg with an Error. Called without the layer's lock. */
void m3ua_link_refuse(struct m3ua_link *link, enum m3ua_error error, const struct m3ua_msg *msg)
{
	char who[48];

	snprintf(who, sizeof(who), "we refuse the peer's %s with", m3ua_type_name(msg->type));
	mutex_lock(&link->network->m3ua->lock);
	m3ua_note_refusal(link, who, error, msg,
			  msg->type == M3UA_ASPAC ||
			  (msg->type == M3UA_ASPUP && error != M3UA_ERR_UNEXPECTED));
	mutex_unlock(&link->network->m3ua->lock);
}

/* The peer has sent an Error. */
void m3ua_link_refused(struct m3ua_link *link, const struct m3ua_msg *error)
{
	m3ua_note_refusal(link, "the peer sent", m3ua_word(error, M3UA_P_ERROR, 0), error, true);
}
