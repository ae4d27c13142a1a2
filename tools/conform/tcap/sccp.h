/* SPDX-License-Identifier: GPL-2.0 */
/* The tester's connectionless SCCP, after Q.713 and T1.112.3. */
#ifndef CONFORM_TCAP_SCCP_H
#define CONFORM_TCAP_SCCP_H

#include <tcap/tcap.h>

#include "octets.h"

#define SCCP_SEGMENT_LEN	192	/* fits beside any two addresses */
#define SCCP_DATA_MAX		(16 * SCCP_SEGMENT_LEN)
#define SSN_MANAGEMENT		1

struct sccp_layout {
	bool			ansi;
	enum tcap_pc_format	pc_format;
};

struct unitdata {
	struct tcap_addr	called, calling;
	struct view		data;
	bool			sequence, return_option;
	bool			returned;	/* a service message, with @cause */
	uint8_t			cause;
	bool			segmented, first;
	uint8_t			remaining;	/* segments after this one */
	uint32_t		reference;
};

/* A UDT or UDTS; with @segmented, an XUDT. */
void sccp_encode(struct sccp_layout layout, const struct unitdata *unitdata, struct octets *out);
bool sccp_decode(struct sccp_layout layout, struct view octets, struct unitdata *unitdata);

void sccp_put_pc(struct sccp_layout layout, uint32_t pc, struct octets *out);

#endif
