/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A PINX in this process, on a clock that the test moves. As for the
 * conformance tester, its address is 1000, numbers from 1 are its own, those
 * from 2 go to link Y and those from 3 to link X.
 */
#ifndef SELFTESTS_QSIG_RIG_H
#define SELFTESTS_QSIG_RIG_H

#include <qsig/qsig.h>

#include "conform/qsig/q931.h"
#include "lib/bytes.h"

#define RIG_QUEUE_MAX	64

enum rig_link { X, Y, RIG_LINKS };

struct rig_event {
	struct qsig_event event;
	uint8_t data[QSIG_MESSAGE_MAX];
};

struct rig {
	struct qsig_pinx *pinx;
	uint64_t ms;
	struct {
		struct qsig_link *link;
		int fd;			/* the PINX's */
		struct q921 peer;
		bool bare;		/* the test reads and answers the frames itself */
		struct octets messages[RIG_QUEUE_MAX];
		unsigned int count;
	} links[RIG_LINKS];
	/* The queues keep the first that come, and count the rest. */
	struct rig_event events[RIG_QUEUE_MAX];
	unsigned int event_count;
	qsig_handler *handler;		/* sees each event as well */
};

extern struct rig rig;

/* Leaves X and Y bare, with the SABME of the PINX unanswered. */
void rig_build(struct qsig_link_config config);
/* Both data links are up afterwards, and the queues are empty. */
void rig_start(enum qsig_side side);
void rig_stop(void);
/* Every message that the PINX sends meanwhile must be well formed. */
void rig_settle(void);
void rig_wait(unsigned int ms);
void rig_forget(void);
uint64_t rig_counter(const char *name);

/* In the notation of bytes.h, after the discriminator and the reference's length. */
void rig_send(enum rig_link link, const char *fmt, ...) PRINTF(2, 3);
void rig_expect(enum rig_link link, const char *fmt, ...) PRINTF(2, 3);
void rig_expect_nothing(enum rig_link link);

/* Takes the next event, which lasts until the one after. */
const struct qsig_event *rig_event(enum qsig_event_type type);
void rig_no_event(void);

#define RIG_CALL	"04(8090a3) 18(a98381) "
#define RIG_CONNECTION	"04(a880) 18(ac) "
#define RIG_OWN_NUMBER	"70(8031303031) "

/* From X with reference 1, as far as state 9 or 10. Returns the ID. */
int rig_incoming(const char *kind);
int rig_active(const char *kind);

#endif
