// SPDX-License-Identifier: GPL-2.0
/* An application, and what it is entitled to expect. */

#include "world.h"

#include "tc/extras.h"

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
	if (take(2))
		return;
	CHECK_EQ(0, tc_user_extend(user));
	tc_user_want_records(user, take(8));
	app->lasting = take(4);
	if (app->lasting)
		tc_user_keep_events(user);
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

static u32 digest(struct tcap_view memo)
{
	u32 sum = memo.len;

	for (unsigned int i = 0; i < memo.len; i++)
		sum = 31 * sum + memo.data[i];
	return sum;
}

static void check_memo(const struct entry *entry, const struct tcap_buf *event)
{
	const struct tcap_rec *rec = tcap_find(event, TCAP_REC_MEMO);
	size_t len = 0;
	const u8 *memo = rec ? tcap_data(rec, &len) : NULL;

	CHECK_EQ(entry->memo, digest((struct tcap_view){ memo, len }));
}

static void settle_all_of(struct app *app, u64 handle)
{
	for (u32 serial = 1; serial <= app->last_serial; serial++)
		app->receipts[serial].settled |= app->receipts[serial].handle == handle;
}

static void note_settled(struct app *app, u32 serial)
{
	struct receipt *receipt = &app->receipts[serial];

	CHECK(serial && serial <= app->last_serial && !receipt->settled);
	receipt->settled = true;
	if (receipt->final)
		settle_all_of(app, receipt->handle);
}

/* Of all that a request could change. Invocations that have lapsed are as good as gone. */
static u64 fingerprint(struct app *app, u64 handle)
{
	struct tc_dialogue *dialogue = tc_user_find(&app->user, handle);
	u64 sum = world.sent + 3 * app->user.dialogues + 5 * app->user.next_own_handle +
		  7 * app->user.queued + 11 * tc_user_unsettled(&app->user);
	const struct tc_invocation *list;

	if (!dialogue)
		return sum;
	list = tc_invocation_list(&dialogue->invocations);
	for (unsigned int i = 0; i < dialogue->invocations.count; i++)
		sum = 31 * sum + list[i].id + 257ULL * list[i].deadline + list[i].state;
	for (const u8 *flag = &dialogue->state; flag < (const u8 *)&dialogue->timer; flag++)
		sum = 31 * sum + *flag;
	return 31 * sum + dialogue->cookie + dialogue->last_message + !!dialogue->owner +
	       dialogue->guard + dialogue->path.sls + 3 * dialogue->path.priority +
	       digest(tc_memo_of(&app->user, dialogue)) + tc_dialogue_id(dialogue).len +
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
	if (request->records & TC_RECORD(TCAP_REC_MEMO))
		entry->memo = digest(request->memo);
	if (msg->type == TCAP_END || msg->type == TCAP_U_ABORT) {
		note_end(app, entry);
		settle_all_of(app, handle);
	}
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
	if (err || msg->flags & TCAP_F_TRIAL)
		CHECK(fingerprint(app, handle) == before);
	if (err == -EALREADY)
		CHECK(request->serial - 1 >= app->last_serial ||
		      app->receipts[request->serial].settled);
	if (err == -ENOENT && msg->dialogue && entry->state == OPEN)
		entry->state = DOOMED;
	if (err || msg->flags & TCAP_F_TRIAL)
		return;
	if (request->records & TC_RECORD(TCAP_REC_SERIAL))
		note_settled(app, request->serial);
	if (msg->type == TCAP_BEGIN || msg->dialogue)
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
		/* Its components are our own, come back. */
		if (msg->type == TCAP_NOTICE)
			break;
		if (rec->type == TCAP_ERROR || rec->type == TCAP_CANCEL ||
		    (rec->type == TCAP_RESULT && !(tcap_component(rec)->flags & TCAP_C_NOT_LAST)))
			CHECK(entry->unanswered--);
	}
	if (msg->flags & TCAP_F_FINAL)
		note_end(app, entry);
}

/* Returns whether it is new. */
static bool note_receipt(struct app *app, const struct tcap_buf *event)
{
	u32 serial = tcap_get_number(event, TCAP_REC_SERIAL);
	bool repeated = event->msg.flags & TCAP_F_REPEATED;
	struct receipt *receipt = &app->receipts[serial];

	CHECK_EQ(app->lasting, !!serial);
	if (!serial)
		return true;
	CHECK(serial < SERIALS && !receipt->settled && repeated == !!receipt->reads);
	CHECK_EQ(receipt->reads, tcap_get_number(event, TCAP_REC_REPEATS));
	if (!repeated)
		CHECK_EQ(++app->last_serial, serial);
	*receipt = (struct receipt){
		event->msg.dialogue, receipt->reads + 1, event->msg.flags & TCAP_F_FINAL
	};
	return !repeated;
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
	check_memo(entry_of(app, msg->dialogue), &last_event);
	if (!note_receipt(app, &last_event))
		return true;
	if (msg->dialogue)
		note_event(app, &last_event);
	else
		CHECK(BIT(msg->type) & (BIT(TCAP_UNI) | BIT(TCAP_NOTICE) | BIT(TCAP_STATUS)));
	return true;
}

static void check_listing(struct app *app)
{
	struct tc_datagram *description = malloc(sizeof(*description) + TC_DESCRIPTION_MAX);
	unsigned int count = 0;

	for (u64 at = 0; !tc_user_describe(&app->user, at, true, description); count++) {
		last_event.len = description->event.len;
		memcpy(last_event.bytes, description->data, last_event.len);
		check_event(&last_event);
		at = last_event.msg.dialogue;
		CHECK(entry_of(app, at)->state == OPEN);
		CHECK(entry_of(app, at)->cookie == last_event.msg.cookie);
		check_memo(entry_of(app, at), &last_event);
	}
	CHECK_EQ(app->open, count);
	free(description);
}

/* A successor must get every event that is not settled once more, and know what is open. */
void app_restart(struct app *app)
{
	static u8 reads[SERIALS];
	u32 known = app->last_serial;

	for (u32 serial = 1; serial <= known; serial++)
		reads[serial] = app->receipts[serial].reads + !app->receipts[serial].settled;
	mutex_lock(&app->user.lock);
	if (app->lasting)
		tc_user_resume(&app->user);
	mutex_unlock(&app->user.lock);
	if (take(4) == 3)
		return;
	while (app_read(app))
		;
	for (u32 serial = 1; serial <= known; serial++)
		CHECK_EQ(reads[serial], app->receipts[serial].reads);
	check_listing(app);
}

void app_check(struct app *app)
{
	const struct tc_user *user = &app->user;

	CHECK(user->handles.count <= user->dialogues);
	if (tc_user_has_events(user))
		return;
	CHECK(!user->timers.unread && user->handles.count == app->open);
	if (tc_user_unsettled(user))
		return;
	CHECK(!user->queued && !user->congested && user->dialogues == app->open);
	CHECK(!user->extras || user->extras->memos.count <= app->open);
}

void app_close(struct app *app)
{
	tc_user_abort_all(&app->user);
	tc_user_destroy(&app->user);
	CHECK(!app->user.dialogues && !app->user.queued && !app->user.timers.work.due);
}
