// SPDX-License-Identifier: MIT
/* How a dialogue is opened, refused and aborted: TS 29.002 clause 15, TS 29.078 clause 14. */
#include "catalogue.h"
#include "value.h"

static bool is_of(const struct map_context *context, const char *family)
{
	return context && !context->implied && !strcmp(context->family, family);
}

static int put_map_open(struct tcap_buf *begin, const struct map_context *context,
			const char *destination, const char *origination)
{
	struct map_value open;

	map_start(&open, TCAP_REC_USER_INFO, "map-DialogueAS");
	map_set(&open, "map-open", "");
	if (destination)
		map_set(&open, "map-open.destinationReference", destination);
	if (origination)
		map_set(&open, "map-open.originationReference", origination);
	return map_put(begin, context, 0, &open);
}

int map_put_opening(struct tcap_buf *begin, const struct map_context *context,
		    const char *destination, const char *origination)
{
	if (!context)
		begin->error = -ENOENT;
	if (!context || context->implied)
		return begin->error;
	tcap_put_ident(begin, TCAP_REC_CONTEXT, &context->ident);
	if (context->referenced || destination || origination)
		return put_map_open(begin, context, destination, origination);
	return begin->error;
}

/* Moves the components from @begin to @rest. */
static void split(struct tcap_buf *begin, struct tcap_buf *rest)
{
	size_t kept = begin->msg.head, size;

	tcap_start(rest, TCAP_CONTINUE, 0);
	rest->msg.flags = begin->msg.flags & (TCAP_F_RETURN | TCAP_F_SEQUENCE | TCAP_F_IMPORTANCE);
	rest->msg.importance = begin->msg.importance;
	for (size_t at = kept; at < begin->len; at += size) {
		const struct tcap_rec *rec = (const struct tcap_rec *)(begin->bytes + at);

		size = TCAP_ALIGN(rec->len);
		if (tcap_component(rec)) {
			memcpy(rest->bytes + rest->len, rec, size);
			rest->len += size;
		} else {
			memmove(begin->bytes + kept, rec, size);
			kept += size;
		}
	}
	begin->len = kept;
}

int map_send_begin(int fd, struct tcap_buf *begin, struct tcap_buf *rest, int flags)
{
	__u32 given = begin->msg.flags;
	int err;

	if (begin->error || !tcap_find(begin, TCAP_REC_CONTEXT) || !tcap_find(begin, TCAP_INVOKE))
		return tcap_send(fd, begin, flags);
	begin->msg.flags |= TCAP_F_NO_SEGMENT;
	err = tcap_send(fd, begin, flags);
	begin->msg.flags = given;
	if (err != -EMSGSIZE)
		return err;
	split(begin, rest);
	err = tcap_send(fd, begin, flags);
	rest->msg.dialogue = begin->msg.dialogue;
	return err ?: 1;
}

/* Two contexts may share the identifier of their first version, so it is looked for here. */
static const struct map_context *older_version(const struct map_context *newer,
					       const struct tcap_ident *ident)
{
	const struct map_context *context = map_context_by_ident(ident);

	if (context && context->key != newer->key) {
		context = map_context_version(newer, context->version);
		if (context && !same_ident(&context->ident, ident))
			return NULL;
	}
	return context && context->version < newer->version ? context : NULL;
}

/* What a TCAP of 1988, which knows no dialogue portion, answers to one. */
static bool suggests_version_1(const struct tcap_msg *msg)
{
	if (msg->type == TCAP_U_ABORT)
		return !(msg->flags & TCAP_F_PORTION);
	return msg->type == TCAP_P_ABORT &&
	       (msg->reason == TCAP_REASON_NO_COMMON_PORTION ||
		(msg->reason == TCAP_REASON_CAUSE && !(msg->flags & TCAP_F_LOCAL) &&
		 msg->cause == TCAP_ITU_INCORRECT_PORTION));
}

const struct map_context *map_fallback(const struct map_context *proposed,
				       const struct tcap_buf *event)
{
	const struct tcap_rec *rec = tcap_find(event, TCAP_REC_CONTEXT);
	struct tcap_ident ident;

	if (rec && event->msg.type == TCAP_U_ABORT && event->msg.reason == TCAP_REASON_CONTEXT)
		return older_version(proposed, tcap_get_ident(rec, &ident));
	if (is_of(proposed, "map") && suggests_version_1(&event->msg))
		return map_context_version(proposed, 1);
	return NULL;
}

/* Without a context, the first operation tells what the dialogue is for. */
static const struct map_context *implied_by(const struct tcap_buf *begin,
					    const struct map_context *newest)
{
	const struct map_context *context = newest->implied ? newest :
							      map_context_version(newest, 1);
	const struct tcap_rec *invoke = tcap_find(begin, TCAP_INVOKE);
	struct tcap_ident code;

	if (!context || !context->implied)
		return NULL;
	if (context->ident.form == TCAP_CODE_NONE ||
	    (invoke && entry_by_code(context, TCAP_INVOKE, tcap_get_ident(invoke, &code))))
		return context;
	return NULL;
}

const struct map_context *map_agree(const struct tcap_buf *begin, const struct map_context *newest)
{
	const struct tcap_rec *rec = tcap_find(begin, TCAP_REC_CONTEXT);
	const struct map_context *context;
	struct tcap_ident ident;

	if (!newest || !rec)
		return newest ? implied_by(begin, newest) : NULL;
	if (same_ident(tcap_get_ident(rec, &ident), &newest->ident))
		return newest;
	context = map_context_by_ident(&ident);
	if (context && context->key == newest->key && context->version == newest->version)
		return context;
	return older_version(newest, &ident);
}

/* A version that nobody has described yet differs in the last arc. */
static bool is_version_of(const struct tcap_ident *ident, const struct map_context *context)
{
	const struct map_context *known = map_context_by_ident(ident);

	if (known)
		return known->key == context->key;
	return ident->oid_len && ident->oid_len == context->ident.oid_len &&
	       !memcmp(ident->oid, context->ident.oid, ident->oid_len - 1);
}

void map_start_refusal(struct tcap_buf *buf, const struct tcap_buf *begin,
		       const struct map_context *newest)
{
	const struct tcap_rec *rec = tcap_find(begin, TCAP_REC_CONTEXT);
	struct tcap_ident ident;

	tcap_start_answer(buf, TCAP_U_ABORT, begin);
	if (!rec)
		return;
	tcap_get_ident(rec, &ident);
	buf->msg.reason = TCAP_REASON_CONTEXT;
	tcap_put_ident(buf, TCAP_REC_CONTEXT,
		       newest && is_version_of(&ident, newest) ? &newest->ident : &ident);
}

const struct map_context *map_accept(int fd, const struct tcap_buf *begin,
				     const struct map_context *newest)
{
	const struct map_context *context = map_agree(begin, newest);
	struct tcap_buf refusal;

	if (context)
		return context;
	map_start_refusal(&refusal, begin, newest);
	if (tcap_send(fd, &refusal, 0))
		map_abort(fd, begin->msg.dialogue, NULL, 0);
	return NULL;
}

static void put_abort_information(struct tcap_buf *buf, const struct map_context *context)
{
	struct map_value info;

	if (is_of(context, "map")) {
		map_start(&info, TCAP_REC_USER_INFO, "map-DialogueAS");
		map_set(&info, "map-userAbort.map-UserAbortChoice.userSpecificReason", "true");
	} else if (is_of(context, "cap")) {
		map_start(&info, TCAP_REC_USER_INFO, "cap-U-ABORT");
		map_set(&info, "reason", "no-reason-given");
	} else {
		return;
	}
	map_put(buf, context, 0, &info);
}

int map_abort(int fd, __u64 dialogue, const struct map_context *context, int flags)
{
	struct tcap_buf buf;
	int err;

	tcap_start(&buf, TCAP_U_ABORT, dialogue);
	put_abort_information(&buf, context);
	err = tcap_send(fd, &buf, flags);
	if (!err || err == -EAGAIN)
		return err;
	tcap_start(&buf, TCAP_U_ABORT, dialogue);
	err = tcap_send(fd, &buf, flags);
	if (!err || err == -EAGAIN)
		return err;
	tcap_start(&buf, TCAP_END, dialogue);
	buf.msg.flags = TCAP_F_PREARRANGED;
	tcap_send(fd, &buf, flags);
	return 0;
}
