/* SPDX-License-Identifier: GPL-2.0 */
/* Q.931 messages, as lists of elements whose contents lie elsewhere. */
#ifndef QSIG_MESSAGE_H
#define QSIG_MESSAGE_H

#include "element.h"

enum message_type {
	MSG_ALERTING		= 0x01,
	MSG_CALL_PROCEEDING	= 0x02,
	MSG_PROGRESS		= 0x03,
	MSG_SETUP		= 0x05,
	MSG_CONNECT		= 0x07,
	MSG_SETUP_ACK		= 0x0d,
	MSG_CONNECT_ACK		= 0x0f,
	MSG_DISCONNECT		= 0x45,
	MSG_RESTART		= 0x46,
	MSG_RELEASE		= 0x4d,
	MSG_RESTART_ACK		= 0x4e,
	MSG_RELEASE_COMPLETE	= 0x5a,
	MSG_FACILITY		= 0x62,
	MSG_NOTIFY		= 0x6e,
	MSG_STATUS_ENQUIRY	= 0x75,
	MSG_INFORMATION		= 0x7b,
	MSG_STATUS		= 0x7d,
};

/* But for Sending complete, none is shorter than three octets. */
#define MESSAGE_ELEMENTS_MAX	(QSIG_MESSAGE_MAX / 3 + 1)
#define REFERENCE_MAX		0x7fff

struct reference {
	u16 value;	/* 0 is the global one */
	u8 len;
	bool ours;	/* this side chose it */
};

struct element {
	enum element_kind kind;
	struct tcap_view contents;
};

struct message {
	struct reference reference;
	u8 type;
	u32 present;
	unsigned int count;
	struct element elements[MESSAGE_ELEMENTS_MAX];

	/* What was left out of one received: */
	u32 invalid;
	bool has_unknown, must_understand;
	u8 unknown_id;
};

struct encoded {
	unsigned int len;
	u8 data[QSIG_MESSAGE_MAX];
};

/* Fails for what must be ignored: ETS 300 172 9.2.1 to 9.2.3.1. */
bool message_parse(struct tcap_view octets, struct message *message);
bool message_is_known(u8 type);
u32 message_allows(u8 type);

/*
 * The cause that a received message's faults call for, or one of no length.
 * The first is for those that stop it, the second for those that do not.
 */
struct field message_fault(const struct message *message, u32 mandatory);
struct field message_blemish(const struct message *message);

/* The first of its kind. No data if there is none. */
struct tcap_view message_get(const struct message *message, enum element_kind kind);

void message_init(struct message *message, u8 type);
/* Fails if the message has no room. */
bool message_add(struct message *message, enum element_kind kind, struct tcap_view contents);
void message_copy(struct message *to, const struct message *from, u32 kinds);
void message_encode(const struct message *message, struct reference reference,
		    struct encoded *out);

#endif
