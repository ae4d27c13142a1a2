/* SPDX-License-Identifier: GPL-2.0 */
/* M3UA messages and parameters (RFC 4666), in the notation of "lib/peer.h". */
#ifndef SELFTESTS_KERNEL_M3UA_H
#define SELFTESTS_KERNEL_M3UA_H

#include "node.h"

#define ERR		"0000"
#define NTFY		"0001"
#define DUNA		"0201"
#define DAVA		"0202"
#define DAUD		"0203"
#define SCON		"0204"
#define DUPU		"0205"
#define DRST		"0206"
#define ASPUP		"0301"
#define ASPDN		"0302"
#define BEAT		"0303"
#define ASPUP_ACK	"0304"
#define ASPDN_ACK	"0305"
#define BEAT_ACK	"0306"
#define ASPAC		"0401"
#define ASPIA		"0402"
#define ASPAC_ACK	"0403"
#define ASPIA_ACK	"0404"
#define REGISTER	"0901"
#define REGISTERED	"0902"
#define DEREGISTER	"0903"

/* Each takes one hex digit. */
#define RC(n)		"[0006 0000000" #n "]"
#define MODE(n)		"[000b 0000000" #n "]"
#define ASP_ID(n)	"[0011 0000000" #n "]"
#define AFFECTED(n)	"[0012 0000000" #n "]"
#define APPEARANCE(n)	"[0200 0000000" #n "]"
#define CONGESTION(n)	"[0205 0000000" #n "]"

#define AS_INACTIVE	NTFY "[000d 00010002]"
#define AS_ACTIVE	NTFY "[000d 00010003]"
#define AS_PENDING	NTFY "[000d 00010004]"
#define ALTERNATE_ASP	NTFY "[000d 00020002]"
#define ASP_FAILURE	NTFY "[000d 00020003]"

/* An Error with this code, then @params, then the diagnostic. */
void expect_error(struct peer *peer, unsigned int code, const char *params);
/* A Unidirectional each way between SSN 6 and the peer. */
void check_traffic(struct peer *peer);
/* Waits for a message at either peer, and says which. */
unsigned int first_readable(struct peer *const peers[2]);

#endif
