/* SPDX-License-Identifier: GPL-2.0 */
/* The invocation state machines of a dialogue (Q.774 3.2.1.1.3). */
#ifndef TCAP_TC_INVOCATION_H
#define TCAP_TC_INVOCATION_H

#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/tcap_netlink.h>

#include "codec/tcap.h"

#define TC_INVOKE_IDS		256
#define TC_INVOCATIONS_INLINE	2
/* Rejects that wait for the dialogue's next message. */
#define TC_REJECTS_MAX		32

struct tc_dialogue;
struct tc_request;
struct tc_user;

/* One that waits for a reject needs no timer: it is idle once its time has passed. */
struct tc_invocation {
	u32 deadline;		/* the low bits of jiffies */
	s16 id;
	u8 op_class;
	u8 state;		/* enum tcap_invocation_state */
};

/* Packed, which leaves a dialogue room for its guard time. */
struct tc_invocations {
	union {
		struct tc_invocation few[TC_INVOCATIONS_INLINE];
		struct tc_invocation *many;
	};
	u16 count;
	u16 capacity;		/* of @many; 0 while @few will do */
} __packed __aligned(4);

struct tc_reject {
	s16 id;
	bool no_id;
	u8 problem_type;
	u8 problem;
};

struct tc_rejects {
	unsigned int count;
	struct tc_reject list[TC_REJECTS_MAX];
};

static inline struct tc_invocation *tc_invocation_list(struct tc_invocations *invocations)
{
	return invocations->capacity ? invocations->many : invocations->few;
}

/* In jiffies; 0 or less when its time has come. */
static inline s32 tc_invocation_remaining(const struct tc_invocation *invocation, u64 now)
{
	return invocation->deadline - (u32)now;
}

/* Less the jiffy that tc_deadline() adds. */
static inline u32 tc_invocation_remaining_ms(const struct tc_invocation *invocation, u64 now)
{
	return jiffies_to_msecs(max(tc_invocation_remaining(invocation, now) - 1, 0));
}

static inline bool tc_invocation_has_lapsed(const struct tc_invocation *invocation, u64 now)
{
	return invocation->state == TCAP_INVOCATION_WAIT_REJECT &&
	       tc_invocation_remaining(invocation, now) <= 0;
}

static inline bool tc_invocations_are_running(struct tc_invocations *invocations)
{
	unsigned int i;

	for (i = 0; i < invocations->count; i++) {
		if (tc_invocation_list(invocations)[i].state == TCAP_INVOCATION_SENT)
			return true;
	}
	return false;
}

int tc_invocations_plan(struct tc_user *user, struct tc_dialogue *dialogue,
			const struct tc_request *request);
void tc_invocations_commit(struct tc_user *user, struct tc_dialogue *dialogue,
			   unsigned int count);
void tc_invocations_receive(struct tc_user *user, struct tc_dialogue *dialogue,
			    struct tcap_comp *comp, enum tcap_fault fault, bool last_message);
int tc_invocations_expire(struct tc_user *user, struct tc_dialogue *dialogue, u64 now);
void tc_invocations_end(struct tc_user *user, struct tc_dialogue *dialogue);

#endif
