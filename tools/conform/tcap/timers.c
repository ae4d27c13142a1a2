// SPDX-License-Identifier: GPL-2.0
/*
 * The stack's timers, as the tester follows them.
 *
 * Scenarios use short ones. On a busy machine such a timer may come late, or run
 * out before the steps that should precede it. Only for those two causes is a
 * script played again, with all its times stretched.
 */
#include "application.h"
#include "conform/util.h"
#include "session.h"

/* No machine is so busy that it would be to blame. */
#define SAFE_MS		10000
/* Beyond half as long again, for the clock's tick and the way to the application. */
#define SLACK_MS	100

static int64_t latest(unsigned int ms)
{
	return monotonic_ms() + ms + ms / 2 + SLACK_MS;
}

/* From half its time, because the kernel's clock may lag when the timer starts. */
static void start(const struct session *session, struct timer *timer, unsigned int ms,
		  int64_t since)
{
	ms = stretched(ms, session->stretch);
	*timer = ms ? (struct timer){ since + ms / 2, latest(ms), ms } : (struct timer){};
}

static struct timer *timer_of(struct dialogue *dialogue, const struct part *component)
{
	return &dialogue->invocations[(uint8_t)part_number(component, FIELD_ID)];
}

static bool ends_dialogue(const struct part *head)
{
	return head->kind >= KIND_END && head->kind <= KIND_P_ABORT;
}

static void stop_all(struct dialogue *dialogue)
{
	dialogue->guard = (struct timer){};
	memset(dialogue->invocations, 0, sizeof(dialogue->invocations));
}

void timers_start(struct session *session, const struct message *message, enum role role,
		  int64_t since)
{
	const unsigned int *settings = session->program->settings.values;
	struct dialogue *dialogue = session_dialogue(session);

	if (message->head.kind == KIND_UNI || part_get(&message->head, FIELD_FAILS))
		return;
	if (message->head.kind != KIND_LOCAL)
		start(session, &dialogue->guard, settings[SETTING_GUARD_TIMER], since);
	for (size_t i = 0; i < message->count && role == APP_SENDS; i++) {
		const struct part *part = &message->components[i];

		if (part->kind == KIND_INVOKE || part->kind == KIND_TIMER_RESET)
			start(session, timer_of(dialogue, part),
			      part_number(part, FIELD_TIMEOUT) ?: settings[SETTING_INVOKE_TIMER],
			      since);
		else if (part->kind == KIND_CANCEL)
			*timer_of(dialogue, part) = (struct timer){};
	}
	if (role == APP_SENDS && ends_dialogue(&message->head))
		stop_all(dialogue);
}

/* A Reject may be about the peer's invocation of the same ID, so it is not counted. */
void timers_stop(struct session *session, const struct message *message)
{
	struct dialogue *dialogue = session_dialogue(session);

	for (size_t i = 0; i < message->count; i++) {
		const struct part *part = &message->components[i];

		if (part->kind == KIND_CANCEL || part->kind == KIND_ERROR ||
		    (part->kind == KIND_RESULT && !part_get(part, FIELD_NOT_LAST)))
			*timer_of(dialogue, part) = (struct timer){};
	}
	if (dialogue->guard.by && message->head.kind == KIND_LOCAL)
		dialogue->guard.by = latest(dialogue->guard.ms);
	if (ends_dialogue(&message->head))
		stop_all(dialogue);
}

static bool causes(struct dialogue *dialogue, const struct timer *timer,
		   const struct message *message)
{
	if (timer == &dialogue->guard)
		return part_is(&message->head, FIELD_REASON, "guard");
	for (size_t i = 0; i < message->count; i++)
		if (message->components[i].kind == KIND_CANCEL &&
		    timer_of(dialogue, &message->components[i]) == timer)
			return true;
	return false;
}

/* The guard timer comes behind those of the invocations. */
static struct timer *nth_timer(struct dialogue *dialogue, size_t n)
{
	return n < ARRAY_SIZE(dialogue->invocations) ? &dialogue->invocations[n] :
	       n == ARRAY_SIZE(dialogue->invocations) ? &dialogue->guard : NULL;
}

/* Of the running timers that cause @message, the last to run out; or one that does not run. */
static struct timer cause_of(struct session *session, const struct message *message)
{
	struct dialogue *dialogue = session_dialogue(session);
	struct timer last = {}, *timer;

	for (size_t n = 0; (timer = nth_timer(dialogue, n)); n++)
		if (timer->from > last.from && causes(dialogue, timer, message))
			last = *timer;
	return last;
}

int64_t timers_deadline(struct session *session, const struct message *message)
{
	return cause_of(session, message).by;
}

static char *overdue_text(struct session *session, struct timer timer)
{
	char *text = must_format("a timer of %u ms had not run out after %u", timer.ms,
				 timer.ms + timer.ms / 2 + SLACK_MS);

	if (timer.ms < SAFE_MS && !session->lateness)
		session->lateness = must_copy(text);
	return text;
}

/* The peer hears of a guard timer first, so the application's event is not waited for. */
char *timers_judge(struct session *session, const struct message *message)
{
	struct timer timer = cause_of(session, message);

	if (monotonic_ms() < timer.from)
		return must_copy("the timer ran out early");
	if (timer.by && message->head.kind != KIND_LOCAL && monotonic_ms() > timer.by)
		return overdue_text(session, timer);
	return NULL;
}

bool timers_overdue(struct session *session, char *expected)
{
	char *text = overdue_text(session, cause_of(session, &session->action->message));

	session_stop(session, VERDICT_FAIL, expected, "nothing: %s", text);
	free(text);
	return false;
}

void timers_find_lateness(struct session *session)
{
	const struct action *action = session->action;
	const struct timer *timer;

	for (int i = 0; action && i < DIALOGUES_MAX; i++) {
		struct dialogue *dialogue = &session->dialogues[i];

		for (size_t n = 0; !session->lateness && (timer = nth_timer(dialogue, n)); n++) {
			bool awaited = i == action->dialogue &&
				       causes(dialogue, timer, &action->message);

			if (timer->ms && timer->ms < SAFE_MS && !awaited &&
			    monotonic_ms() >= timer->from)
				session->lateness =
					must_format("a timer of %u ms was due before line %u",
						    timer->ms, action->line->number);
		}
	}
}

void timers_stretch(const struct session *session, const struct message *message,
		    struct message *longer)
{
	message_copy(longer, message);
	for (size_t i = 0; i < longer->count; i++) {
		struct part *part = &longer->components[i];

		if (part_get(part, FIELD_TIMEOUT))
			part_set(part, FIELD_TIMEOUT, "%u",
				 stretched(part_number(part, FIELD_TIMEOUT), session->stretch));
	}
}
