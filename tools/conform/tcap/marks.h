/* SPDX-License-Identifier: GPL-2.0 */
/* Which octets of a message the report marks as faulty. */
#ifndef CONFORM_TCAP_MARKS_H
#define CONFORM_TCAP_MARKS_H

#include "conform/result.h"
#include "message.h"

/* Of a message that message_decode() gave up on at @unread. */
struct span span_of_fault(struct view octets, struct view unread);
/* Of @octets, which read as @seen, the element that is not as @expected. It may be empty. */
struct span span_of_difference(const struct vocabulary *vocabulary, struct view octets,
			       const struct message *expected, const struct message *seen);

#endif
