/* SPDX-License-Identifier: GPL-2.0 */
/* What surrounds kmod/tc: two applications above it, and a peer below. */
#ifndef SELFTESTS_FUZZ_TC_WORLD_H
#define SELFTESTS_FUZZ_TC_WORLD_H

#include "kernel.h"

#include "lib/app.h"
#include "tc/service.h"

#define APPS		2
#define FIRST_SSN	6
#define OWN_PC		2
#define PEER_PC		1
#define HANDLES		2048
#define RECENT		4
#define SERIALS		8192

/* What an application knows of a handle. */
struct entry {
	enum { UNSEEN, OPEN, DOOMED, ENDED } state;
	u64 cookie;
	unsigned int unanswered;	/* invokes that have had no last outcome or timeout */
	u32 memo;			/* a digest of it */
};

/* What it knows of an event that the kernel keeps. */
struct receipt {
	u64 handle;
	u8 reads;
	bool final;
	bool settled;
};

struct app {
	struct tc_user user;
	unsigned int open;
	u64 recent_handles[RECENT];
	struct entry ledger[HANDLES];
	bool lasting;
	u32 last_serial;
	struct receipt receipts[SERIALS];
};

struct world {
	struct tcap_network network;
	struct tcap_settings settings;
	struct tcap_stats stats;
	struct app apps[APPS];

	int link_error;			/* what SCCP answers */
	unsigned int sent;
	struct tcap_pdu recent_pdus[RECENT];	/* of Begins and Continues; only their IDs */
	unsigned int last_len;
	u8 last_sent[TCAP_WIRE_MAX];
};

extern struct world world;

/* The fuzzer's input. It goes on with zeros for ever. */
extern struct tcap_view input;
u8 take(unsigned int choices);

static inline const struct tcap_syntax *syntax(void)
{
	return world.network.tc->variant->syntax;
}

void draw_request(struct tcap_buf *buf, const struct app *app);
/* Fills in @ind->msg, with its data in @buf. */
void draw_message(struct sccp_indication *ind, u8 buf[TCAP_WIRE_MAX]);

void app_open(struct app *app);
void app_request(struct app *app, const struct tcap_buf *buf);
bool app_read(struct app *app);
void app_restart(struct app *app);
void app_check(struct app *app);
void app_close(struct app *app);

#endif
