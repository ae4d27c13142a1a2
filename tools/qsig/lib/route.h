/* SPDX-License-Identifier: GPL-2.0 */
/* Routing on the called number. */
#ifndef QSIG_ROUTE_H
#define QSIG_ROUTE_H

#include "link.h"

struct route_query {
	const char *called;
	bool complete;			/* no more digits will come */
	bool early;			/* route as soon as the prefix is certain */
	bool independent;
	const struct qsig_link *from;	/* a call does not go back there */
};

/*
 * Returns 0 and the link, which is NULL for a local number; or the cause. While
 * the query is not complete, QSIG_CAUSE_INCOMPLETE_NUMBER asks for more digits.
 */
unsigned int route_find(const struct qsig_pinx *pinx, const struct route_query *query,
			struct qsig_link **link);

#endif
