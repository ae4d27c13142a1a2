// SPDX-License-Identifier: GPL-2.0
/* An application, and what it is entitled to expect. */

#include "world.h"

static const struct sccp_addr peer = { .pc = PEER_PC, .flags = TCAP_ADDR_PC, .ssn = 8 };

void app_open(struct app *app)
{
	struct tc_user *user = &app->user;

	memset(app, 0, sizeof(*app));
	machine.fail_nth = 0;
	tc_user_init(user);
	user->rcvbuf = 1024 << take(14);
	user->local.ssn = FIRST_SSN + (app - world.apps);
	user->event_mask = TCAP_EVENT_CONGESTION;
	user->listening = true;
	CHECK_EQ(0, tc_user_equip(user));
	tc_user_attach(user, &world.network);
}

static struct entry *entry_of(struct app *app, u64 handle)
{
	CHECK(handle < HANDLES);
	return &app->ledger[handle];
}

static void note_open(struct app *app, u64 handle)
{
	CHECK_EQ(UNSEEN, entry_of(app, handle)->state);
	entry_of(app, handle)->state = OPEN;
	app->recent_handles[app->open++ % RECENT] = handle;
}

static void note_end(struct app *app, struct entry *entry)
{
	entry->state = ENDED;
	app->open--;
}

/* Of all that a request could change. Invocations that have lapsed are as good as gone. */
static u64 fingerprint(struct app *app, u64 handle)
{
	struct tc_dialogue *dialogue = tc_user_find(&app->user, handle);
	u64 sum = world.sent + 3 * app->user.dialogues + 5 * app->user.next_own_handle +
		  7 * app->user.queued;
	const struct tc_invocation *list;

	if (!dialogue)
		return sum;
	list = tc_invocation_list(&dialogue->invocations);
	for (unsigned int i = 0; i < dialogue->invocations.count; i++)
		sum = 31 * sum + list[i].id + 257ULL * list[i].deadline + list[i].state;
	for (const u8 *flag = &dialogue->state; flag < (const u8 *)&dialogue->timer; flag++)
		sum = 31 * sum + *flag;
	return 31 * sum + dialogue->cookie + dialogue->last_message + !!dialogue->owner +
	       dialogue->path.local.ssn + (dialogue->rejects ? dialogue->rejects->count : 0);
}

static void note_success(struct app *app, const struct tc_request *request, u64 handle)
{
	const struct tcap_msg *msg = request->msg;
	struct entry *entry = entry_of(app, handle);

	if (msg->type == TCAP_BEGIN)
		note_open(app, handle);
	CHECK_EQ(OPEN, entry->state);
	entry->cookie = msg->cookie ?: entry->cookie;
	for (unsigned int i = 0; i < request->component_count; i++)
		entry->unanswered += tc_request_component(request, i)->rec.type == TCAP_INVOKE;
	if (msg->type == TCAP_END || msg->type == TCAP_U_ABORT)
		note_end(app, entry);
}

static void run_request(struct app *app, struct tc_request *request)
{
	const struct tcap_msg *msg = request->msg;
	u64 handle = msg->dialogue ?: app->user.next_own_handle, before;
	unsigned int sent = world.sent;
	struct entry *entry;
	int err;

	/* The ledger has its limits, and a handle that was never seen is not ours to guess. */
	if (handle >= HANDLES)
		return;
	entry = entry_of(app, handle);
	if (msg->type > TCAP_BEGIN && entry->state == UNSEEN && !(handle % 2))
		return;

	before = fingerprint(app, handle);
	err = tc_request_run(&app->user, request);
	CHECK(world.sent - sent <= 1);
	CHECK(!app->user.batch.held || (request->more && !err));
	if (err)
		CHECK(fingerprint(app, handle) == before);
	if (err == -ENOENT && msg->dialogue && entry->state == OPEN)
		entry->state = DOOMED;
	if (!err && msg->type != TCAP_UNI)
		note_success(app, request, handle);
}

/* The exact copy lets the sanitizer see a read beyond the end. */
void app_request(struct app *app, const struct tcap_buf *buf)
{
	void *copy = memcpy(malloc(buf->len), buf->bytes, buf->len);
	struct tc_request request;

	if (!tc_request_parse(&app->user, copy, buf->len, &request)) {
		request.more = take(2);
		request.has_peer = request.msg->type <= TCAP_BEGIN;
		request.peer = peer;
		run_request(app, &request);
	}
	free(copy);
}

static void note_event(struct app *app, const struct tcap_buf *event)
{
	const struct tcap_msg *msg = &event->msg;
	struct entry *entry = entry_of(app, msg->dialogue);
	const struct tcap_rec *rec;

	if (msg->type == TCAP_BEGIN)
		note_open(app, msg->dialogue);
	CHECK(entry->state == OPEN || entry->state == DOOMED);
	CHECK(msg->cookie == entry->cookie);
	tcap_for_each(rec, event) {
		if (rec->type == TCAP_ERROR || rec->type == TCAP_CANCEL ||
		    (rec->type == TCAP_RESULT && !(tcap_component(rec)->flags & TCAP_C_NOT_LAST)))
			CHECK(entry->unanswered--);
	}
	if (msg->flags & TCAP_F_FINAL)
		note_end(app, entry);
}

bool app_read(struct app *app)
{
	const struct tcap_msg *msg = &last_event.msg;
	struct tc_reading reading;

	if (!tc_user_has_events(&app->user))
		return false;
	mutex_lock(&app->user.lock);
	CHECK(tc_event_peek(&app->user, NULL, &reading) && reading.len <= TCAP_MSG_MAX);
	memcpy(last_event.bytes, reading.msg, reading.len);
	last_event.len = reading.len;
	tc_event_consume(&app->user);
	mutex_unlock(&app->user.lock);

	check_event(&last_event);
	CHECK_EQ(msg->type >= TCAP_END && msg->type <= TCAP_P_ABORT, !!(msg->flags & TCAP_F_FINAL));
	if (msg->dialogue)
		note_event(app, &last_event);
	else
		CHECK(BIT(msg->type) & (BIT(TCAP_UNI) | BIT(TCAP_NOTICE) | BIT(TCAP_STATUS)));
	return true;
}

void app_check(struct app *app)
{
	const struct tc_user *user = &app->user;

	CHECK(user->handles.count <= user->dialogues);
	if (tc_user_has_events(user))
		return;
	CHECK(!user->queued && !user->timers.unread && !user->congested);
	CHECK(user->dialogues == app->open && user->handles.count == app->open);
}

void app_close(struct app *app)
{
	tc_user_abort_all(&app->user);
	tc_user_destroy(&app->user);
	CHECK(!app->user.dialogues && !app->user.queued && !app->user.timers.work.due);
}
