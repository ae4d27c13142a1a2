// SPDX-License-Identifier: GPL-2.0
/*
 * libosmocore's LAPD core does the sequencing and retransmission. It leaves
 * the frame format to its user, and it follows GSM's LAPDm where that differs
 * from Q.921, so frames are screened here before it sees them.
 */

#include <limits.h>
#include <osmocom/core/logging.h>
#include <osmocom/gsm/lapd_core.h>
#include <stdlib.h>

#include "datalink.h"

#define WINDOW		7
#define MODULUS		128
#define ADDRESS_CR	0x02
#define ADDRESS_TEI_0	0x01
#define U_POLL		0x10

enum control {
	CONTROL_RR	= 0x01,
	CONTROL_RNR	= 0x05,
	CONTROL_REJ	= 0x09,
	CONTROL_UI	= 0x03,
	CONTROL_DM	= 0x0f,
	CONTROL_DISC	= 0x43,
	CONTROL_UA	= 0x63,
	CONTROL_SABME	= 0x6f,
	CONTROL_XID	= 0xaf,
};

enum screening {
	FRAME_GOOD,
	FRAME_IGNORED,
	FRAME_REJECTED,		/* 5.8.5: establish the data link anew */
};

/*
 * libosmocore's timers belong to the process and follow the time of day. Each
 * one that it starts is put off for ever, and a timer of ours stands in.
 */
struct stand_in {
	struct timer timer;
	struct osmo_timer_list *theirs;
	struct datalink *datalink;
};

#define FOR_EVER	LONG_MAX

struct datalink {
	struct lapd_datalink core;
	struct qsig_pinx *pinx;
	struct qsig_link *link;
	const struct datalink_user *user;
	struct stand_in t200, t203;
	struct llist_head waiting;	/* for establishment */
	/* Indications, kept until the core has returned. */
	bool established, released;
	struct msgb *received;
};

static struct datalink *datalink_of(const struct lapd_msg_ctx *context)
{
	return container_of(context->dl, struct datalink, core);
}

static bool is_established(const struct datalink *datalink)
{
	return datalink->core.state == LAPD_STATE_MF_EST ||
	       datalink->core.state == LAPD_STATE_TIMER_RECOV;
}

static struct msgb *buffer_of(struct tcap_view octets)
{
	struct msgb *buffer = msgb_alloc(octets.len + 1, "qsig");

	if (!buffer)
		return NULL;
	buffer->l3h = msgb_put(buffer, octets.len);
	if (octets.len)
		memcpy(buffer->l3h, octets.data, octets.len);
	return buffer;
}

static int core_transmits(struct lapd_msg_ctx *context, struct msgb *buffer)
{
	u8 frame[FRAME_MAX] = { context->cr ? ADDRESS_CR : 0, ADDRESS_TEI_0 };
	struct datalink *datalink = datalink_of(context);
	u8 *pos = frame + 2;

	if (context->format == LAPD_FORM_U) {
		*pos++ = (context->s_u & 0x1c) << 3 | (context->p_f ? U_POLL : 0) |
			 (context->s_u & 0x03) << 2 | 0x03;
	} else {
		*pos++ = context->format == LAPD_FORM_I ? context->n_send << 1 :
							  context->s_u << 2 | 0x01;
		*pos++ = context->n_recv << 1 | context->p_f;
	}
	pos = mempcpy(pos, buffer->data, buffer->len);
	msgb_free(buffer);
	datalink->user->transmit(datalink->link, tcap_view(frame, pos));
	return 0;
}

static int core_indicates(struct osmo_dlsap_prim *primitive, struct lapd_msg_ctx *context)
{
	struct datalink *datalink = datalink_of(context);

	if (primitive->oph.primitive == PRIM_DL_DATA) {
		datalink->received = primitive->oph.msg;
		return 0;
	}
	datalink->established |= primitive->oph.primitive == PRIM_DL_EST;
	datalink->released |= primitive->oph.primitive == PRIM_DL_REL;
	msgb_free(primitive->oph.msg);
	return 0;
}

static void follow(struct stand_in *stand_in, enum qsig_timer which)
{
	struct osmo_timer_list *theirs = stand_in->theirs;

	if (!osmo_timer_pending(theirs)) {
		timer_stop(&stand_in->timer);
	} else if (theirs->timeout.tv_sec != FOR_EVER) {
		osmo_timer_del(theirs);
		theirs->timeout = (struct timeval){ .tv_sec = FOR_EVER };
		osmo_timer_add(theirs);
		timer_start(&stand_in->timer, which);
	}
}

static void follow_timers(struct datalink *datalink)
{
	follow(&datalink->t200, QSIG_T200);
	follow(&datalink->t203, QSIG_T203);
}

static void request(struct datalink *datalink, enum osmo_dl_prim type, struct msgb *buffer)
{
	struct lapd_msg_ctx context = datalink->core.lctx;
	struct osmo_dlsap_prim primitive = {};

	osmo_prim_init(&primitive.oph, 0, type, PRIM_OP_REQUEST, buffer);
	lapd_recv_dlsap(&primitive, &context);
	follow_timers(datalink);
}

static void discard_waiting(struct datalink *datalink)
{
	while (!llist_empty(&datalink->waiting)) {
		msgb_free(msgb_dequeue(&datalink->waiting));
		pinx_count(datalink->pinx, COUNT_MESSAGES_UNSENT);
	}
}

static unsigned int core_backlog(const struct datalink *datalink)
{
	return llist_count(&datalink->core.send_queue);
}

/* @backlog is the core's before it ran: on leaving the established state it may drop that. */
static void indicate(struct datalink *datalink, unsigned int backlog)
{
	struct msgb *received = datalink->received;

	if (!is_established(datalink))
		datalink->pinx->counters[COUNT_MESSAGES_UNSENT] += backlog - core_backlog(datalink);
	follow_timers(datalink);
	datalink->received = NULL;
	if (datalink->released) {
		datalink->released = false;
		datalink_abandon(datalink);
		datalink->user->released(datalink->link);
	}
	if (datalink->established) {
		datalink->established = false;
		while (!llist_empty(&datalink->waiting))
			request(datalink, PRIM_DL_DATA, msgb_dequeue(&datalink->waiting));
		datalink->user->established(datalink->link);
	}
	if (received) {
		datalink->user->received(datalink->link, tcap_view(received->l3h, received->tail));
		msgb_free(received);
	}
}

static void stand_in_expires(void *owner)
{
	struct stand_in *stand_in = owner;
	unsigned int backlog = core_backlog(stand_in->datalink);

	osmo_timer_del(stand_in->theirs);
	stand_in->theirs->cb(stand_in->theirs->data);
	indicate(stand_in->datalink, backlog);
}

static void stand_in_init(struct stand_in *stand_in, struct datalink *datalink,
			  struct osmo_timer_list *theirs)
{
	stand_in->theirs = theirs;
	stand_in->datalink = datalink;
	timer_init(&stand_in->timer, datalink->pinx, stand_in_expires, stand_in);
}

struct datalink *datalink_new(struct qsig_pinx *pinx, struct qsig_link *link,
			      const struct datalink_user *user, enum qsig_side side)
{
	static const struct log_info no_categories;
	struct datalink *datalink;

	/* The core logs to standard error until logging is set up. */
	if (!osmo_log_info && log_init(&no_categories, NULL))
		return NULL;
	datalink = calloc(1, sizeof(*datalink));
	if (!datalink)
		return NULL;
	datalink->pinx = pinx;
	datalink->link = link;
	datalink->user = user;
	INIT_LLIST_HEAD(&datalink->waiting);
	stand_in_init(&datalink->t200, datalink, &datalink->core.t200);
	stand_in_init(&datalink->t203, datalink, &datalink->core.t203);

	lapd_dl_init2(&datalink->core, WINDOW, MODULUS, QSIG_MESSAGE_MAX, "qsig");
	lapd_set_mode(&datalink->core, side == QSIG_SIDE_A ? LAPD_MODE_NETWORK : LAPD_MODE_USER);
	datalink->core.use_sabme = 1;
	/* It repeats SABME once more than this, and N200 is 3. */
	datalink->core.n200_est_rel = 2;
	datalink->core.send_dlsap = core_indicates;
	datalink->core.send_ph_data_req = core_transmits;
	datalink->core.lctx.dl = &datalink->core;
	datalink->core.lctx.n201 = QSIG_MESSAGE_MAX;
	return datalink;
}

void datalink_free(struct datalink *datalink)
{
	datalink_abandon(datalink);
	lapd_dl_exit(&datalink->core);
	free(datalink);
}

static void reset_core(struct datalink *datalink)
{
	datalink->pinx->counters[COUNT_MESSAGES_UNSENT] += core_backlog(datalink);
	lapd_dl_reset(&datalink->core);
	datalink->core.peer_busy = 0;
	datalink->core.seq_err_cond = 0;
	follow_timers(datalink);
}

void datalink_abandon(struct datalink *datalink)
{
	reset_core(datalink);
	discard_waiting(datalink);
}

void datalink_establish(struct datalink *datalink)
{
	struct msgb *empty;

	if (datalink->core.state != LAPD_STATE_IDLE)
		return;
	empty = buffer_of((struct tcap_view){});
	if (empty)
		request(datalink, PRIM_DL_EST, empty);
}

unsigned int datalink_backlog(const struct datalink *datalink)
{
	return llist_count(&datalink->waiting) + core_backlog(datalink);
}

bool datalink_send(struct datalink *datalink, struct tcap_view message)
{
	struct msgb *buffer;

	/* New work is refused at half of this, which leaves room for clearing. */
	if (datalink_backlog(datalink) >= 2 * QSIG_BACKLOG_MAX)
		return false;
	buffer = buffer_of(message);
	if (!buffer)
		return false;
	if (is_established(datalink)) {
		request(datalink, PRIM_DL_DATA, buffer);
	} else {
		msgb_enqueue(&datalink->waiting, buffer);
		datalink_establish(datalink);
	}
	return true;
}

static enum screening screen_unnumbered(struct datalink *datalink, struct tcap_view frame,
					bool command, struct lapd_msg_ctx *context)
{
	u8 control = frame.data[2] & ~U_POLL;

	context->format = LAPD_FORM_U;
	context->s_u = (control >> 3 & 0x1c) | (control >> 2 & 0x03);
	context->p_f = !!(frame.data[2] & U_POLL);

	switch (control) {
	case CONTROL_UI:
	case CONTROL_XID:
		return FRAME_IGNORED;
	case CONTROL_SABME:
	case CONTROL_DISC:
		if (!command || frame.len != 3)
			return FRAME_REJECTED;
		/* The core would keep a busy condition across the reset. */
		if (control == CONTROL_SABME && is_established(datalink))
			reset_core(datalink);
		return FRAME_GOOD;
	case CONTROL_UA:
	case CONTROL_DM:
		/* 5.7.1: a DM without the final bit asks for establishment. */
		if (command || frame.len != 3 || (control == CONTROL_DM && !context->p_f))
			return FRAME_REJECTED;
		return FRAME_GOOD;
	default:
		return FRAME_REJECTED;
	}
}

static enum screening screen_numbered(struct datalink *datalink, struct tcap_view frame,
				      bool command, struct lapd_msg_ctx *context)
{
	struct lapd_datalink *core = &datalink->core;
	u8 control = frame.data[2];

	if (frame.len < FRAME_HEADER_MAX)
		return FRAME_IGNORED;
	context->n_recv = frame.data[3] >> 1;
	context->p_f = frame.data[3] & 1;
	if (control & 1) {
		context->format = LAPD_FORM_S;
		context->s_u = control >> 2;
		if (control > CONTROL_REJ || frame.len != FRAME_HEADER_MAX)
			return FRAME_REJECTED;
	} else {
		context->format = LAPD_FORM_I;
		context->n_send = control >> 1;
		if (!command || frame.len > FRAME_MAX)
			return FRAME_REJECTED;
	}
	if (!is_established(datalink))
		return command ? FRAME_GOOD : FRAME_IGNORED;

	/* 5.8.2; the core would go on with the false number. */
	if ((context->n_recv - core->v_ack + MODULUS) % MODULUS >
	    (core->v_send - core->v_ack + MODULUS) % MODULUS)
		return FRAME_REJECTED;
	/* The core misses that RR ends a busy condition, and polls while it rejects. */
	if (control == CONTROL_RR)
		core->peer_busy = 0;
	if (command && context->p_f)
		core->seq_err_cond = 0;
	return FRAME_GOOD;
}

static enum screening screen(struct datalink *datalink, struct tcap_view frame,
			     struct lapd_msg_ctx *context)
{
	bool command;

	if (frame.len < 3 || frame.data[0] & ~ADDRESS_CR || frame.data[1] != ADDRESS_TEI_0)
		return FRAME_IGNORED;
	context->cr = !!frame.data[0];
	command = context->cr == datalink->core.cr.rem2loc.cmd;
	if ((frame.data[2] & 0x03) == 0x03)
		return screen_unnumbered(datalink, frame, command, context);
	return screen_numbered(datalink, frame, command, context);
}

void datalink_input(struct datalink *datalink, struct tcap_view frame)
{
	struct lapd_msg_ctx context = { .dl = &datalink->core, .n201 = QSIG_MESSAGE_MAX };
	struct tcap_view information = {};
	unsigned int backlog;
	struct msgb *buffer;

	switch (screen(datalink, frame, &context)) {
	case FRAME_IGNORED:
		pinx_count(datalink->pinx, COUNT_FRAMES_IGNORED);
		return;
	case FRAME_REJECTED:
		pinx_count(datalink->pinx, COUNT_FRAMES_REJECTED);
		if (is_established(datalink)) {
			reset_core(datalink);
			datalink_establish(datalink);
		}
		return;
	case FRAME_GOOD:
		break;
	}

	if (context.format == LAPD_FORM_I) {
		information = tcap_view(frame.data + FRAME_HEADER_MAX, tcap_view_end(frame));
		/* The core acknowledges no empty frame. One octet is no message either. */
		if (!information.len)
			information = (struct tcap_view){ frame.data, 1 };
	}
	context.length = information.len;
	buffer = buffer_of(information);
	backlog = core_backlog(datalink);
	if (buffer)
		lapd_ph_data_ind(buffer, &context);
	indicate(datalink, backlog);
}
